import { posix } from 'node:path'
import { type Content, sizeOf } from '../base/content.js'
import { visibleLine } from '../base/display.js'
import { relativePath, shownPath } from '../base/paths.js'
import { UsageError } from '../base/usage-error.js'
import type { CompareContext, Outcome } from '../compare/index.js'
import { compare } from '../compare/index.js'
import { type OraclePaths, oraclePathsOf, recordedMembers } from '../oracle/oracle-paths.js'
import { readExpected, readOracle } from '../oracle/store.js'
import type { CapturedOutput } from '../run/capture.js'
import type { OutputSpec } from '../suite/test-case.js'
import { nearestOf, type OracleAttempt } from './nearest-oracle.js'

/** One output compared with its oracle. Nothing has been written yet. */
export interface ComparedOutput {
  readonly spec: OutputSpec
  readonly name: string
  readonly paths: OraclePaths
  readonly expected?: Content
  readonly actual?: Content
  /** The alternative that `outcome` is about, if any: the one that matches, or else the nearest. */
  readonly alternative?: string
  /** Absent when this output has no oracle yet. */
  readonly outcome?: Outcome
  /** The output compared with itself, which shows how the rules would treat it as the new oracle. */
  readonly asOracle?: Outcome
  /** Why the oracle must not be written, even with `--regen`. */
  readonly obstacle?: string
}

interface OutputCompareContext extends CompareContext {
  readonly regen?: boolean
}

export function differs({ outcome }: ComparedOutput): boolean {
  return outcome !== undefined && !outcome.comparison.equal
}

export function outputNameOf({ spec, member }: Pick<CapturedOutput, 'spec' | 'member'>): string {
  return member === undefined ? spec.name : posix.join(spec.name, member)
}

/** The files that the program wrote for a glob. */
export function writtenMembers(spec: OutputSpec, capturedOutputs: readonly CapturedOutput[]): Set<string> {
  return new Set(
    capturedOutputs.flatMap((captured) => (captured.spec === spec ? (captured.member ?? []) : [])),
  )
}

/** Compares each output of a test with its oracle. Throws when an oracle cannot be read or a rule cannot apply. */
export async function compareOutputs(
  specs: readonly OutputSpec[],
  capturedOutputs: readonly CapturedOutput[],
  context: OutputCompareContext,
): Promise<ComparedOutput[]> {
  const comparedOutputs: ComparedOutput[] = []
  for (const spec of specs) {
    const own = capturedOutputs.filter((captured) => captured.spec === spec)
    const written = writtenMembers(spec, own)
    const recorded = recordedMembers(spec, written)
    for (const captured of own) {
      const paths = oraclePathsOf(spec, captured.member, written)
      comparedOutputs.push(await compareOutput(captured, paths, recorded.length > 0, context))
    }
    if (own.length === 0 && spec.kind === 'file') comparedOutputs.push(compareUnwritten(spec))
    for (const member of recorded.filter((name) => !written.has(name))) {
      const [name, paths] = [outputNameOf({ spec, member }), oraclePathsOf(spec, member, written)]
      comparedOutputs.push({
        spec,
        name,
        paths,
        expected: readOracle(paths.oracle),
        outcome: unwritten(name),
      })
    }
  }
  return comparedOutputs
}

/** An optional file that the program did not write. */
function compareUnwritten(spec: OutputSpec): ComparedOutput {
  const [name, paths] = [spec.name, oraclePathsOf(spec)]
  const expected = readOracle(paths.oracle)
  const [alternative] = expected ? [] : (spec.alternatives ?? [])
  const outcome =
    expected || alternative ? unwritten(name) : { comparison: { equal: true, as: 'bytes' as const } }
  const obstacle =
    alternative &&
    `${visibleLine(name)} is no longer written, but has alternatives; delete them if that is right`
  return { spec, name, paths, expected, outcome, obstacle }
}

function unwritten(name: string): Outcome {
  return differing(`${visibleLine(name)} is missing: it is no longer written`)
}

async function compareOutput(
  captured: CapturedOutput,
  paths: OraclePaths,
  isGlobRecorded: boolean,
  shared: OutputCompareContext,
): Promise<ComparedOutput> {
  const { spec, content: actual } = captured
  const name = outputNameOf(captured)
  const context = { name: oracleName(spec, paths, shared), ...shared }
  const expected = readExpected(spec, paths)
  const compared = { spec, name, paths, expected, actual }
  if (spec.inline && expected && sizeOf(expected) === 0)
    return { ...compared, outcome: await compareWithEmpty(captured, 'its input expects nothing', context) }
  const own = expected && { outcome: await compareWith(expected, captured, context) }
  if (own?.outcome.comparison.equal) return { outcome: own.outcome, ...compared }

  const tried: OracleAttempt[] = own ? [own] : []
  for (const { path } of spec.alternatives ?? []) {
    const other = readOracle(path)
    const attempt = other && { alternative: path, outcome: await compareWith(other, captured, context) }
    if (attempt?.outcome.comparison.equal) return { ...compared, ...attempt }
    // A regeneration reports the change from the oracle that it replaces, even if an alternative is nearer.
    if (attempt && !(own && shared.regen)) tried.push(attempt)
  }
  if (tried.length > 0) return { ...compared, ...nearestOf(tried) }
  if (spec.optional)
    return { ...compared, outcome: await compareWithEmpty(captured, 'it has no oracle', context) }
  return isGlobRecorded
    ? { ...compared, outcome: differing(`${visibleLine(name)} is an extra file, with no oracle`) }
    : compared
}

async function compareWith(
  expected: Content,
  { spec, content, unmasked }: CapturedOutput,
  context: OutputCompareContext,
): Promise<Outcome> {
  const outcomeOf = (actual: Content): Promise<Outcome> =>
    compare(expected, actual, spec.rules, context).catch((error: unknown) => {
      // The rules may have been changed to fit the new output, which `withNewOracle` then checks.
      if (!(context.regen && error instanceof UsageError) || spec.rules.checker !== undefined || spec.inline)
        throw error
      return differing('the rules do not fit the old oracle')
    })
  const outcome = await outcomeOf(content)
  // An oracle that another tool wrote may hold this machine's folders unmasked.
  const literal = unmasked && !outcome.comparison.equal ? await outcomeOf(unmasked) : undefined
  return literal?.comparison.equal ? literal : outcome
}

/**
 * Checks that an output is empty, apart from lines that `ignore-lines` drops. The other rules are not applied, as
 * they could refuse an empty expected side.
 */
async function compareWithEmpty(
  captured: CapturedOutput,
  reason: string,
  { cwd, signal }: CompareContext,
): Promise<Outcome> {
  const passed: Outcome = { comparison: { equal: true, as: 'text' } }
  if (sizeOf(captured.content) === 0) return passed
  const rules = { ignoreLines: captured.spec.rules.ignoreLines }
  const { comparison, fullDiff } = await compare({ bytes: new Uint8Array(0) }, captured.content, rules, {
    cwd,
    signal,
  })
  if (comparison.equal) return passed
  const { as, diff, diffTruncated, signature } = comparison
  const summary = `${visibleLine(outputNameOf(captured))} is not empty, and ${reason}`
  return { comparison: { equal: false, as, summary, diff, diffTruncated, signature }, fullDiff }
}

/**
 * Tries the rules on an output that is about to become the oracle. Throws when they cannot apply to it, as when
 * `only-lines` keeps none of its lines.
 */
export async function withNewOracle<Given extends ComparedOutput>(
  compared: Given,
  shared: CompareContext,
): Promise<Given> {
  const { spec, paths, actual } = compared
  if (!actual || spec.rules.checker !== undefined || shared.comparator) return compared
  const asOracle = await compare(actual, actual, spec.rules, {
    ...shared,
    name: oracleName(spec, paths, shared),
  })
  return { ...compared, asOracle }
}

/** The outcome for the oracle as this run leaves it, whose warnings are the ones to report. */
export function lastOutcome({ asOracle, outcome }: ComparedOutput): Outcome | undefined {
  return asOracle ?? outcome
}

/** The oracle's path from the test folder, as the report gives it and as a suite's filters see it. */
export function oracleName(
  { inline, name }: OutputSpec,
  { oracle }: OraclePaths,
  { cwd }: CompareContext,
): string {
  const path = cwd === undefined ? shownPath(oracle) : relativePath(cwd, oracle)
  // `as: auto` goes by the file's extension. An input's extension says nothing about its expected lines, so it is
  // hidden.
  return inline ? `${path}: ${name}` : path
}

function differing(summary: string): Outcome {
  return { comparison: { equal: false, as: 'bytes', summary, signature: summary } }
}
