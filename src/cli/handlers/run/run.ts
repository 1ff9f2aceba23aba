import { statSync } from 'node:fs'
import { visibleLine } from '../../../base/display.js'
import { type CheckedOptions, checkOptions } from '../../../engine/options.js'
import { planRun } from '../../../engine/plan.js'
import { runPlan } from '../../../engine/run-plan.js'
import { withSession } from '../../../process/session.js'
import type { Report, TestResult } from '../../../report/report.js'
import { EXIT } from '../../exit-codes.js'
import type { FormatFlags } from '../../format-flags.js'
import { interruptible } from '../../interruption.js'
import { print } from '../../print.js'
import { humanStream, publish, removeOldReports } from '../../publish.js'
import { type SuiteFlags, suiteOptions } from '../../suite-flags.js'
import { Progress } from './progress.js'
import { traceOf } from './trace.js'

export interface RunFlags extends SuiteFlags, FormatFlags {
  readonly regen?: boolean
  readonly force?: boolean
  readonly ci?: boolean
  readonly bail?: boolean
  readonly shard?: string
  readonly timings?: string
  readonly list?: boolean
  readonly verbose?: boolean
}

export interface Finished {
  readonly report: Report
  readonly exitCode: number
}

export async function runFromFlags(dir: string | undefined, flags: RunFlags): Promise<number> {
  if (flags.list) {
    const { tests } = await planRun({ ...optionsOf(dir, flags), withoutProgram: true })
    print(tests.map(({ id }) => `${visibleLine(id)}\n`).join(''))
    return EXIT.ok
  }
  const previous = await earlierReport(flags)
  return interruptible(async (signal) => {
    const { exitCode } = await runOnce(dir, flags, previous, signal)
    return signal.aborted ? EXIT.interrupted : exitCode
  }, flags.stopOnEof)
}

/** One run with its progress, summary and reports. */
export function runOnce(
  dir: string | undefined,
  flags: RunFlags,
  previous: Report | undefined,
  signal: AbortSignal,
): Promise<Finished> {
  const stream = humanStream(flags)
  removeOldReports(flags)
  return withSession(async (session) => {
    const options = optionsOf(dir, flags)
    const plan = await planRun(options)
    const progress = new Progress(stream, plan.tests.length, flags.verbose === true)
    const traces = new Map<string, string[]>()
    const onResult = (result: TestResult): void => {
      progress.ended(result, traces.get(result.id))
      traces.delete(result.id)
    }
    const report = await runPlan(
      plan,
      session,
      { ...options, previous, signal, onResult },
      {
        onStart: ({ id }) => progress.started(id),
        onCapture: flags.verbose ? (test, capture) => traces.set(test.id, traceOf(test, capture)) : undefined,
      },
    ).finally(() => progress.close())
    return { report, exitCode: await publish(report, flags) }
  })
}

function optionsOf(dir: string | undefined, flags: RunFlags): CheckedOptions {
  const { regen, force, ci, bail, shard } = flags
  return checkOptions({ ...suiteOptions(dir, flags), regen, force, ci, bail, shard })
}

async function earlierReport({ timings, json }: RunFlags): Promise<Report | undefined> {
  const path = timings ?? json
  if (typeof path !== 'string') return undefined
  try {
    if (timings === undefined && !statSync(path).isFile()) return undefined
    const { readReport } = await import('../../../report/read-report.js')
    return readReport(path)
  } catch (error) {
    // Whatever the --json file holds, it is about to be replaced.
    if (timings === undefined) return undefined
    throw error
  }
}
