import { posix } from 'node:path'
import { counted } from '../../base/display.js'
import { relativePath } from '../../base/paths.js'
import { type RuleChange, ruleChanges } from '../../compare/index.js'
import { recordedMembers } from '../../oracle/oracle-paths.js'
import { sha256 } from '../../oracle/store.js'
import { expectsStatus } from '../../run/faults.js'
import type { Alternative } from '../../suite/output-spec.js'
import type { OutputSpec, Suite, TestCase } from '../../suite/test-case.js'
import { type BeforeAndAfter, pairOutputs, type TestFolders } from './pair-tests.js'

const EXIT_STATUSES = Array.from({ length: 256 }, (_, status) => status)

type SettingValue = string | number | boolean | undefined

/** What the folder as a whole lets pass that it did not before. */
export function suiteChanges(before: Suite, after: Suite): RuleChange[] {
  return [
    ...changed('strict', before.strict, after.strict, !after.strict),
    ...allowed(before.allow, after.allow, []),
  ]
}

/**
 * How the checks of one test differ. The codes in `allowedInFolder` are left out, as `suiteChanges` reports them.
 */
export function testChanges(
  before: TestCase,
  after: TestCase,
  roots: TestFolders,
  allowedInFolder: readonly string[],
): RuleChange[] {
  const acceptsMore = (): boolean =>
    EXIT_STATUSES.some((status) => expectsStatus(after, status) && !expectsStatus(before, status))
  const [exitBefore, exitAfter] = [before, after].map(({ exit }) => [exit].flat().join(', '))
  const checkedStderr = before.stderr === 'fail' || before.stderr === 'merge'
  const outputs = pairOutputs(before, after, roots)
  return [
    ...outputs.flatMap((pair) => outputChanges(pair, roots, outputs.length > 1)),
    ...(exitBefore === exitAfter ? [] : changed('exit', exitBefore, exitAfter, acceptsMore())),
    ...changed('stderr', before.stderr, after.stderr, checkedStderr && after.stderr === 'ignore'),
    ...changed('shell', before.shell, after.shell, before.shell === 'bash'),
    ...changed('retries', before.retries, after.retries, after.retries > before.retries),
    ...changed('timeout', before.timeout, after.timeout, false),
    ...changed('locked', before.locked, after.locked, !after.locked),
    ...changed('mask-paths', before.maskPaths, after.maskPaths, false),
    ...changed(
      'known-failures',
      listing(before.knownFailure),
      listing(after.knownFailure),
      after.knownFailure,
    ),
    ...skipChanges(before, after, roots),
    ...allowed(before.allow, after.allow, allowedInFolder),
  ]
}

/** The settings by which a test may be skipped. */
export function skipChanges(before: TestCase, after: TestCase, roots: TestFolders): RuleChange[] {
  const requires = (test: TestCase, root: string): string | undefined =>
    test.requires?.command.replaceAll(root, '{root}')
  return [
    ...changed(
      'requires',
      requires(before, roots.before),
      requires(after, roots.after),
      after.requires !== undefined,
    ),
    ...changed('skip-exit', before.skipExit, after.skipExit, after.skipExit !== undefined),
  ]
}

export function outputChanges(
  { before, after }: BeforeAndAfter<OutputSpec>,
  roots: TestFolders,
  isOneOfMany: boolean = false,
): RuleChange[] {
  if (!after) return changed(`outputs: ${nameOf(before)}`, 'compared', undefined, true)
  const added = newAlternatives(before, after, roots).map(({ glob }) => glob)
  const linesBefore = before.inline?.lines.length ?? 0
  const linesNow = after.inline?.lines.length ?? linesBefore
  const changes = [
    ...ruleChanges(before.rules, after.rules),
    ...allowed(before.allow ?? [], after.allow ?? [], []),
    ...changed('optional', before.optional, after.optional, after.optional === true),
    ...(added.length > 0 ? [alternativesChange(before, after, added)] : []),
    ...(linesNow < linesBefore ? changed('expected lines', linesBefore, linesNow, true) : []),
    ...changed('pattern', before.inline?.regex, after.inline?.regex, false),
    ...changed(
      'oracle',
      relativePath(roots.before, before.oracle),
      relativePath(roots.after, after.oracle),
      false,
    ),
  ]
  const narrowed = before.pattern !== after.pattern && lostMembers(before, after).length > 0
  return [
    ...changes.map((each) =>
      isOneOfMany ? { ...each, setting: `${each.setting} (${nameOf(after)})` } : each,
    ),
    ...(narrowed ? changed('outputs', nameOf(before), nameOf(after), true) : []),
  ]
}

/** The further oracles that `after` accepts, apart from those that only have a new name. */
export function newAlternatives(before: OutputSpec, after: OutputSpec, roots: TestFolders): Alternative[] {
  const old = before.alternatives ?? []
  return (after.alternatives ?? []).filter(
    ({ path }) =>
      !old.some((each) => relativePath(roots.before, each.path) === relativePath(roots.after, path)) &&
      !old.some((each) => sha256(each) === sha256({ path })),
  )
}

function alternativesChange(before: OutputSpec, after: OutputSpec, globs: readonly string[]): RuleChange {
  const [was, now] = [before, after].map(({ alternatives }) => alternatives?.length ?? 0)
  const setting = `alternatives: ${[...new Set(globs)].join(', ')}`
  return {
    setting,
    before: was ? counted(was, 'file') : undefined,
    after: counted(now ?? 0, 'file'),
    isLooser: true,
  }
}

function lostMembers(before: OutputSpec, after: OutputSpec): string[] {
  const kept = new Set(recordedMembers(after))
  return recordedMembers(before).filter((member) => !kept.has(member))
}

function nameOf({ name, pattern }: OutputSpec): string {
  return pattern === undefined ? name : posix.join(name, pattern)
}

function listing(isListed: boolean): string | undefined {
  return isListed ? 'listed' : undefined
}

function allowed(
  before: readonly string[],
  after: readonly string[],
  reportedElsewhere: readonly string[],
): RuleChange[] {
  const isLooser = after.some((code) => !before.includes(code) && !reportedElsewhere.includes(code))
  const [was, now] = [before, after].map((codes) => [...new Set(codes)].join(', ') || undefined)
  return isLooser ? changed('allow', was, now, true) : []
}

function changed(
  setting: string,
  before: SettingValue,
  after: SettingValue,
  isLooser: boolean,
): RuleChange[] {
  return before === after ? [] : [{ setting, before: before?.toString(), after: after?.toString(), isLooser }]
}
