import {
  type Comparison,
  type Difference,
  explain,
  explanationOf,
  mostInformativeFirst,
} from '../../compare/index.js'
import { isAcceptable, isRegenerable } from '../acceptable.js'
import { acceptCommand, rerunCommand, withPathsFromStart } from '../commands.js'
import { type Diff, readDiff } from '../read-diff.js'
import type { OutputResult, Report, TestResult } from '../report.js'
import { failsRun, isDrifting, percentUsed, toleranceUsedByTest, writesOracle } from '../verdict.js'

/** A test as every report shows it. Its paths start where the run started. */
export interface TestView extends TestResult {
  readonly fails: boolean
  readonly wroteOracle: boolean
  /** The output whose failure says most comes first. */
  readonly outputs: readonly OutputView[]
  /** The outputs that fail, in the same order. */
  readonly failingOutputs: readonly OutputView[]
  /** The cause already ends with all of `stderr`, so showing both would repeat it. */
  readonly causeQuotesStderr: boolean
  /** The share of its tolerance that a passing test used, such as "93%". Set only when that is close to all. */
  readonly drift?: string
  readonly commands: { readonly rerun: string; readonly regenerate?: string; readonly accept?: string }
}

export interface OutputView extends OutputResult {
  readonly fails: boolean
  /** One line on what became of the output. */
  readonly headline: string
  /** The file that the output was compared with: an alternative, or else the oracle. */
  readonly comparedWith: string
  /** The parts of the explanation. Absent when the output matches, or was not compared. */
  readonly explanation?: ReturnType<typeof explanationOf>
  /** The lines that follow the headline, without the advice. */
  readonly details: readonly string[]
  readonly mainDifference?: Difference
  readonly diff?: Diff
}

export function viewOfTest(report: Report, test: TestResult): TestView {
  const moved = withPathsFromStart(report, test)
  const outputs = mostInformativeFirst(moved.outputs).map(viewOfOutput)
  const { id, cause = '', stderr = '' } = test
  const fails = failsRun(test)
  return {
    ...moved,
    fails,
    wroteOracle: writesOracle(test),
    outputs,
    failingOutputs: outputs.filter((output) => output.fails),
    causeQuotesStderr: cause.endsWith(stderr.trim()),
    drift: isDrifting(test) ? percentUsed(toleranceUsedByTest(test)) : undefined,
    commands: {
      rerun: rerunCommand(report, id),
      regenerate: fails && isRegenerable(test) ? rerunCommand(report, id, '--regen') : undefined,
      accept: isAcceptable(test) ? acceptCommand(report, id) : undefined,
    },
  }
}

/** The difference to show where there is room for only one. */
export function mainDifferenceOf({ largest, worst, first }: Comparison): Difference | undefined {
  return largest ?? worst ?? first
}

function viewOfOutput(output: OutputResult): OutputView {
  const { comparison } = output
  const failed = comparison?.equal === false ? comparison : undefined
  const explanation = failed && explanationOf(failed)
  return {
    ...output,
    fails: failsRun(output),
    headline: explanation?.headline ?? headlineWithoutExplanation(output),
    comparedWith: output.alternative ?? output.oracle,
    explanation,
    details: failed ? explain({ ...failed, advice: [] }).slice(1) : [],
    mainDifference: comparison && mainDifferenceOf(comparison),
    // Most reports show only their first failures, so a diff is read only when it is asked for.
    get diff(): Diff | undefined {
      return comparison?.diff ? readDiff(comparison.diff) : undefined
    },
  }
}

function headlineWithoutExplanation({ status, removed, comparison }: OutputResult): string {
  if (removed) return 'the program no longer writes this file'
  if (status === 'missing') return 'there is no oracle yet'
  if (status === 'generated') return 'the oracle was written by this run'
  if (status === 'updated') return 'the oracle was replaced by this run'
  if (status !== 'passed') return 'differs'
  const used = comparison?.toleranceUsed
  return used ? `matches, using ${percentUsed(used)} of the tolerance` : 'matches'
}
