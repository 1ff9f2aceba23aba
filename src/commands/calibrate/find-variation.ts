import type { Content } from '../../base/content.js'
import { plainCause } from '../../base/system-error.js'
import type { Rules } from '../../compare/index.js'
import { type Addition, mergeAdditions, withAdditions } from './additions.js'
import type { DateRange } from './details/current-date.js'
import { detailRules } from './details/detail-rules.js'
import { findDetails } from './details/find-details.js'
import { readRows } from './details/read-rows.js'
import type { TokenRows } from './details/row.js'
import { textInVariables } from './details/text-in-variables.js'
import type { ParsedRun, ParsedSeries } from './details/token-positions.js'
import { varyingLines } from './details/varying-lines.js'
import { findTolerances, type RulesAndProblems } from './noise/find-tolerances.js'
import { type PreparedSeries, prepareSeries } from './prepare-series.js'
import type { OutputProblem } from './problems.js'
import { distinctContents, type OutputSample, type Series } from './series.js'

export interface CalibrationContext {
  readonly findCurrentDate: (line: string) => DateRange[]
  readonly newPath: () => string
}

/** The tolerances that one series needs, and its problems. */
export interface TestVariation extends RulesAndProblems {
  readonly series: Series
  /** Absent if the series could not be read. */
  readonly prepared?: PreparedSeries
}

/** What the runs of one output of a suite call for. */
interface OutputVariation {
  /**
   * The rules that hide the details of the run. All tests share them, as a timer in one test is a timer in the
   * others.
   */
  readonly details: readonly Addition[]
  readonly tests: readonly TestVariation[]
}

/** Finds what varies in one output of several tests. Every series in `all` must have the same rules. */
export async function findVariation(
  all: readonly Series[],
  calibrationContext: CalibrationContext,
): Promise<OutputVariation> {
  const failed: TestVariation[] = []
  const guarded = async <Result>(series: Series, work: () => Promise<Result>): Promise<Result[]> => {
    try {
      return [await work()]
    } catch (error) {
      series.context.signal?.throwIfAborted()
      failed.push({ series, additions: [], problems: [{ kind: 'error', message: plainCause(error) }] })
      return []
    }
  }
  const read: SeriesReading[] = []
  for (const series of all)
    read.push(...(await guarded(series, () => readSeries(series, calibrationContext))))
  const parsedSeries = read.map(({ parsed }) => parsed)
  const details = mergeAdditions([
    ...(await detailRules(parsedSeries, findDetails(parsedSeries))),
    ...read.flatMap(({ strings }) => strings?.additions ?? []),
  ])

  const tests: TestVariation[] = []
  for (const { prepared, strings } of read) {
    const rules = withAdditions(prepared.rules, details)
    const findVaryingText = async (): Promise<readonly OutputProblem[]> =>
      strings?.problems ?? varyingLinesIn(prepared, rules, calibrationContext)
    const found = await guarded(prepared.original, () => findTolerances(prepared, rules, findVaryingText))
    tests.push(...found.map((tolerances) => ({ ...tolerances, series: prepared.original, prepared })))
  }
  return { details, tests: [...tests, ...failed] }
}

interface SeriesReading {
  readonly prepared: PreparedSeries
  readonly parsed: ParsedSeries
  readonly strings?: RulesAndProblems
}

async function readSeries(
  series: Series,
  { findCurrentDate, newPath }: CalibrationContext,
): Promise<SeriesReading> {
  const prepared = await prepareSeries(series, newPath)
  const known = new Map<Content, TokenRows>()
  const rowsOf = async (content: Content): Promise<TokenRows> => {
    const rows = known.get(content) ?? (await readRows(content, prepared, prepared.rules, findCurrentDate))
    known.set(content, rows)
    return rows
  }
  const runsOf = async (samples: readonly OutputSample[]): Promise<ParsedRun[]> => {
    const runs: ParsedRun[] = []
    for (const sample of samples) runs.push({ sample, rows: await rowsOf(sample.content) })
    return runs
  }
  const parsed = {
    ordinary: await runsOf(prepared.samples),
    slowed: await runsOf(prepared.slowed),
    oracle: prepared.oracle && (await rowsOf(prepared.oracle)),
  }
  const strings = prepared.form === 'variables' ? await textInVariables(prepared, findCurrentDate) : undefined
  return { prepared, parsed, strings }
}

async function varyingLinesIn(
  series: PreparedSeries,
  rules: Rules,
  { findCurrentDate }: CalibrationContext,
): Promise<OutputProblem[]> {
  const runs: TokenRows[] = []
  for (const content of distinctContents(series))
    runs.push(await readRows(content, series, rules, findCurrentDate))
  return varyingLines(runs)
}
