// The work that applies a pull request's globs and regular expressions. It runs in a thread, which can be stopped.
import { existsSync } from 'node:fs'
import { join, relative } from 'node:path'
import { plainCause } from '../../base/system-error.js'
import type { RuleChange } from '../../compare/index.js'
import { keptOutputsIn } from '../../engine/kept-outputs.js'
import type { TestResult } from '../../report/report.js'
import type { Weakening } from '../../report/workflow-result.js'
import type { TestCase } from '../../suite/test-case.js'
import type { Edits } from './base-folder.js'
import { loadBothSuites } from './both-suites.js'
import { commandChange } from './command-change.js'
import { lostValues } from './lost-values.js'
import { failureUnderOldRules } from './old-verdict.js'
import { type BeforeAndAfter, pairTests, type TestFolders } from './pair-tests.js'
import { skipChanges, suiteChanges, testChanges } from './test-changes.js'
import type { RunningStep } from './workflow-step.js'

export interface WeakeningTask {
  readonly step: RunningStep
  readonly edits: Edits
  /** An empty folder to lay the base out in. */
  readonly folder: string
  /** Where this is absent, only the settings are compared. */
  readonly run?: { readonly results: readonly TestResult[]; readonly keptOutputs: string }
}

/** A batch is sent after each test, so that a time limit loses nothing that was already found. */
export interface WeakeningBatch {
  readonly found: readonly Weakening[]
  /** The tests whose settings differ in any way. */
  readonly changedTests?: readonly string[]
}

interface ChangedTest extends BeforeAndAfter<TestCase> {
  readonly changes: readonly RuleChange[]
}

export async function* findWeakenings({
  step,
  edits,
  folder,
  run,
}: WeakeningTask): AsyncGenerator<WeakeningBatch> {
  const suites = await loadBothSuites(step, edits, folder)
  if (!suites) return
  const [before, after] = [suites.before.suite, suites.after.suite]
  const roots = { before: before.root, after: after.root }
  const pairs = pairTests(suites, roots)
  const changed = pairs.flatMap((pair): ChangedTest[] => {
    const changes = pair.after ? testChanges(pair.before, pair.after, roots, after.allow) : []
    return pair.after && changes.length === 0 ? [] : [{ ...pair, changes }]
  })
  if (run) {
    yield { found: newlySkipped(pairs, roots, edits, run.results) }
    yield* findEffects(changed, roots, run)
    return
  }
  const isDeleted = ({ input }: TestCase): boolean =>
    input !== undefined && !existsSync(join(roots.after, relative(roots.before, input)))
  const ofTests = changed.flatMap((test): Weakening[] =>
    test.after
      ? loosened(test.changes.filter(isLooser), test.after.id)
      : [{ kind: 'removed', test: test.before.id, isDeleted: isDeleted(test.before) }],
  )
  yield {
    found: [
      ...suites.found,
      ...loosened(suiteChanges(before, after).filter(isLooser)),
      ...ofTests,
      ...pairs.flatMap((pair) => commandChange(pair, roots)),
    ],
    changedTests: changed.flatMap((test) => test.after?.id ?? []),
  }
}

/** A script can start to skip itself with no change of the settings, so an edited input counts too. */
function newlySkipped(
  pairs: readonly BeforeAndAfter<TestCase>[],
  roots: TestFolders,
  edits: Edits,
  results: readonly TestResult[],
): Weakening[] {
  const skippedBy = new Map(results.map((result) => [result.id, result.skippedBy]))
  const edited = new Set(edits.paths.map((path) => join(edits.root, path)))
  return pairs.flatMap(({ before, after }): Weakening[] => {
    const key = after && skippedBy.get(after.id)
    if (!after || !key) return []
    const isEdited = key === 'skip-exit' && after.input !== undefined && edited.has(after.input)
    const isNew = isEdited || skipChanges(before, after, roots).some(({ setting }) => setting === key)
    return isNew ? [{ kind: 'skipped', test: after.id }] : []
  })
}

/** The old verdicts are found before the lost values, as they matter more and an audit is slow. */
async function* findEffects(
  changed: readonly ChangedTest[],
  roots: TestFolders,
  run: NonNullable<WeakeningTask['run']>,
): AsyncGenerator<WeakeningBatch> {
  const results = new Map(run.results.map((result) => [result.id, result]))
  const keptOf = keptOutputsIn(run.keptOutputs)
  for (const { before, after, changes } of changed) {
    const result = after && results.get(after.id)
    if (!after || !result) continue
    const test = after.id
    const found = await failureUnderOldRules({ before, after, roots, result, kept: keptOf(test) }).then(
      (failure): Weakening[] =>
        failure ? [{ kind: 'would-fail', test, ...failure }, ...causesOfPass(changes, test)] : [],
      (error: unknown): Weakening[] =>
        changes.some(isLooser) ? [{ kind: 'not-compared', test, reason: plainCause(error) }] : [],
    )
    yield { found }
  }
  for (const { before, after, changes } of changed) {
    if (after && !results.has(after.id)) continue
    const test = (after ?? before).id
    const lost = await lostValues({ before, after }, roots)
    const isLoss = (!after || changes.some(isLooser)) && lost.values + lost.couldBecomeZero > 0
    yield { found: isLoss ? [{ kind: 'unchecked', test, ...lost }] : [] }
  }
}

/** The test passes only under its new settings. If no change looked looser, all of them are listed as the cause. */
function causesOfPass(changes: readonly RuleChange[], test: string): Weakening[] {
  return changes.some(isLooser) ? [] : loosened(changes, test)
}

function isLooser(change: RuleChange): boolean {
  return change.isLooser
}

function loosened(changes: readonly RuleChange[], test?: string): Weakening[] {
  return changes.map(({ setting, before, after }) => ({ kind: 'loosened', test, setting, before, after }))
}
