import { counted } from '../../base/display.js'
import { relativePath } from '../../base/paths.js'
import {
  type Comparison,
  type Difference,
  headline,
  mostInformativeFirst,
  type Rules,
} from '../../compare/index.js'
import { compareOutputs } from '../../engine/compare-outputs.js'
import type { KeptOutputs } from '../../engine/kept-outputs.js'
import type { TestResult } from '../../report/report.js'
import { failsRun } from '../../report/verdict.js'
import { mainDifferenceOf } from '../../report/view/test-view.js'
import { commandContextOf } from '../../run/command-context.js'
import { expectsStatus } from '../../run/faults.js'
import type { OutputSpec, TestCase } from '../../suite/test-case.js'
import { pairOutputs, type TestFolders } from './pair-tests.js'
import { newAlternatives, outputChanges } from './test-changes.js'

/** Why a test would have failed. */
interface OldFailure {
  readonly cause: string
  readonly difference?: Difference
}

interface RanTest {
  readonly before: TestCase
  readonly after: TestCase
  readonly roots: TestFolders
  readonly result: TestResult
  readonly kept?: KeptOutputs
}

/**
 * Finds why a test that passed in this run would fail under the base commit's settings. It throws the reason where
 * that cannot be worked out.
 */
export async function failureUnderOldRules(test: RanTest): Promise<OldFailure | undefined> {
  const { before, after, result, kept } = test
  const { status, exitCode, attempts = 1 } = result
  if (failsRun(result) || before.knownFailure) return undefined
  if (status === 'known-failure') {
    const comparison = mostInformativeFirst(result.outputs.filter(failsRun))[0]?.comparison
    return comparison ? failureOf(comparison) : { cause: result.cause ?? 'it fails' }
  }
  if (status !== 'passed') return undefined
  if (exitCode !== undefined && !expectsStatus(before, exitCode))
    return { cause: `exit status ${exitCode}, expected ${[before.exit].flat().join(' or ')}` }
  if (attempts > before.retries + 1) return { cause: `it needed ${counted(attempts, 'attempt')}` }
  if (before.timeout > 0 && result.durationMs > before.timeout * 1000)
    return { cause: `it took longer than ${before.timeout} s` }
  if (!kept) throw new Error('no copy of the output could be kept')
  if (before.stderr === 'fail' && after.stderr !== 'fail' && kept.wroteStderr)
    return { cause: 'wrote to stderr' }
  return outputFailure(test, kept)
}

async function outputFailure(
  { before, after, roots }: RanTest,
  kept: KeptOutputs,
): Promise<OldFailure | undefined> {
  const context = commandContextOf(after, roots.after)
  let obstacle: string | undefined
  for (const { before: was, after: now } of pairOutputs(before, after, roots)) {
    if (!now) continue
    if (
      before.maskPaths === after.maskPaths &&
      outputChanges({ before: was, after: now }, roots).length === 0
    )
      continue
    const refusal = whyNotApplicable(was.rules, now.rules)
    obstacle ??= refusal
    if (refusal) continue
    const spec = underOldRules(was, now, roots)
    const capturedOutputs = kept.capturedOutputs
      .filter(({ output }) => after.outputs[output] === now)
      .map(({ member, content, unmasked }) =>
        before.maskPaths
          ? { spec, member, content, unmasked }
          : { spec, member, content: unmasked ?? content },
      )
    if (capturedOutputs.length === 0 && now.kind === 'file' && !was.optional)
      return { cause: `${now.name} is not written` }
    for (const { name, outcome } of await compareOutputs([spec], capturedOutputs, context)) {
      if (!outcome) return { cause: `${name} has no oracle` }
      if (!outcome.comparison.equal) return failureOf(outcome.comparison)
    }
  }
  if (obstacle) throw new Error(obstacle)
  return undefined
}

/**
 * Why the old rules cannot be applied. No code of the base commit is run, so a filter or checker must be one that
 * the pull request still has.
 */
function whyNotApplicable(was: Rules, now: Rules): string | undefined {
  const used = (['filter', 'checker'] as const).filter((key) => was[key] !== undefined)
  if (used.some((key) => was[key] !== now[key]))
    return 'the old rules have another filter or checker, which is not run'
  if (used.some((key) => was[key]?.includes('{work}')))
    return 'a filter or checker needs the scratch folder, which is gone'
  return undefined
}

/** The old rules with the pull request's oracle, as an edit of the oracle itself is reviewed separately. */
export function underOldRules(was: OutputSpec, now: OutputSpec, roots: TestFolders): OutputSpec {
  const isSameOracle =
    relativePath(roots.before, was.oracle) === relativePath(roots.after, now.oracle) &&
    was.inline?.regex === now.inline?.regex
  const { oracle, inline } = isSameOracle ? now : was
  const added = newAlternatives(was, now, roots)
  const alternatives = now.alternatives?.filter((each) => !added.includes(each))
  return { ...now, oracle, inline, alternatives, rules: was.rules, optional: was.optional }
}

function failureOf(comparison: Comparison): OldFailure {
  return {
    cause: headline(comparison),
    difference: mainDifferenceOf(comparison),
  }
}
