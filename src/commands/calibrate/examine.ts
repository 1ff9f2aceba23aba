import type { Content } from '../../base/content.js'
import { plainCause } from '../../base/system-error.js'
import type { Rules } from '../../compare/rules/rules.js'
import { type Addition, united, withAdditions } from './additions.js'
import { type Assessment, assess } from './assess.js'
import { detailRules } from './details/detail-rules.js'
import { findDetails } from './details/evidence.js'
import type { Span } from './details/now.js'
import { oddLines } from './details/odd-lines.js'
import type { Experiment, Run } from './details/places.js'
import { readRows } from './details/read-rows.js'
import type { Rows } from './details/row.js'
import { textInVariables } from './details/text-in-variables.js'
import { type Readable, readableOf } from './readable.js'
import { distinctContents, type Sample, type Series } from './series.js'
import type { Finding } from './troubles.js'

export interface Tools {
  readonly findNow: (line: string) => Span[]
  readonly newPath: () => string
}

export interface Examined extends Assessment {
  readonly series: Series
  /** Absent if it could not be read. */
  readonly readable?: Readable
}

/** What the runs of one output of a suite call for. */
export interface Examination {
  /** The rules that hide the details of the run. They serve every test, as a timer is one in all of them. */
  readonly details: readonly Addition[]
  readonly tests: readonly Examined[]
}

/** `all` must have the same rules. */
export async function examine(all: readonly Series[], tools: Tools): Promise<Examination> {
  const failed: Examined[] = []
  const guarded = async <Result>(series: Series, work: () => Promise<Result>): Promise<Result[]> => {
    try {
      return [await work()]
    } catch (error) {
      series.context.signal?.throwIfAborted()
      failed.push({ series, additions: [], findings: [{ kind: 'error', message: plainCause(error) }] })
      return []
    }
  }
  const read: Reading[] = []
  for (const series of all) read.push(...(await guarded(series, () => readSeries(series, tools))))
  const experiments = read.map(({ experiment }) => experiment)
  const details = united([
    ...detailRules(experiments, findDetails(experiments)),
    ...read.flatMap(({ strings }) => strings?.additions ?? []),
  ])

  const tests: Examined[] = []
  for (const { readable, strings } of read) {
    const rules = withAdditions(readable.rules, details)
    const findOddText = async (): Promise<readonly Finding[]> =>
      strings?.findings ?? oddLinesIn(readable, rules, tools)
    const assessments = await guarded(readable.original, () => assess(readable, rules, findOddText))
    tests.push(...assessments.map((assessment) => ({ ...assessment, series: readable.original, readable })))
  }
  return { details, tests: [...tests, ...failed] }
}

interface Reading {
  readonly readable: Readable
  readonly experiment: Experiment
  readonly strings?: Assessment
}

async function readSeries(series: Series, { findNow, newPath }: Tools): Promise<Reading> {
  const readable = await readableOf(series, newPath)
  const known = new Map<Content, Rows>()
  const rowsOf = async (content: Content): Promise<Rows> => {
    const rows = known.get(content) ?? (await readRows(content, readable, readable.rules, findNow))
    known.set(content, rows)
    return rows
  }
  const runsOf = async (samples: readonly Sample[]): Promise<Run[]> => {
    const runs: Run[] = []
    for (const sample of samples) runs.push({ sample, rows: await rowsOf(sample.content) })
    return runs
  }
  const experiment = {
    ordinary: await runsOf(readable.samples),
    slowed: await runsOf(readable.slowed),
    oracle: readable.oracle && (await rowsOf(readable.oracle)),
  }
  const strings = readable.form === 'variables' ? await textInVariables(readable, findNow) : undefined
  return { readable, experiment, strings }
}

async function oddLinesIn(series: Readable, rules: Rules, { findNow }: Tools): Promise<Finding[]> {
  const runs: Rows[] = []
  for (const content of distinctContents(series)) runs.push(await readRows(content, series, rules, findNow))
  return oddLines(runs)
}
