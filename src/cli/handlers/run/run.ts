import { statSync } from 'node:fs'
import { resolve } from 'node:path'
import { visibleLine } from '../../../base/display.js'
import { outputKeeper } from '../../../engine/kept-outputs.js'
import { type CheckedOptions, checkOptions } from '../../../engine/options.js'
import { planRun, type RunPlan } from '../../../engine/plan.js'
import { runPlan } from '../../../engine/run-plan.js'
import { withSession } from '../../../process/session.js'
import type { Report, TestResult } from '../../../report/report.js'
import { paletteFor } from '../../../report/terminal/palette.js'
import { warningLines } from '../../../report/terminal/warning-lines.js'
import { EXIT } from '../../exit-codes.js'
import type { FormatFlags } from '../../format-flags.js'
import { interruptible } from '../../interruption.js'
import { print } from '../../print.js'
import { humanStream, publish } from '../../publish.js'
import {
  isSameFile,
  oldReports,
  refuseOverwriting,
  removeOldReports,
  useInSuite,
} from '../../report-files.js'
import { type SuiteFlags, suiteOptions } from '../../suite-flags.js'
import type { WarningFlags } from '../../warning-flags.js'
import { withLaterOptimising } from './later-optimising.js'
import { RunProgress } from './progress.js'
import { traceOf } from './trace.js'

export interface RunFlags extends SuiteFlags, FormatFlags, WarningFlags {
  readonly regen?: boolean
  readonly force?: boolean
  readonly ci?: boolean
  readonly bail?: boolean
  readonly shard?: string
  readonly timings?: string
  readonly list?: boolean
  readonly verbose?: boolean
  readonly keepOutputs?: string
}

export interface Finished {
  readonly report: Report
  readonly exitCode: number
}

export async function runFromFlags(dir: string | undefined, flags: RunFlags): Promise<number> {
  if (flags.list) {
    const { tests, warnings } = await planRun({ ...optionsOf(dir, flags), withoutProgram: true })
    for (const line of warningLines(warnings, paletteFor(process.stderr))) print(`${line}\n`, process.stderr)
    print(tests.map(({ id }) => `${visibleLine(id)}\n`).join(''))
    return EXIT.ok
  }
  const previous = await earlierReport(flags).catch(stopEarly(flags))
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
  return withSession(async (session) => {
    const { stream, options, plan } = await prepare(dir, flags)
    const progress = new RunProgress(stream, plan.tests.length, flags.verbose === true)
    const traces = new Map<string, string[]>()
    const keep = flags.keepOutputs === undefined ? undefined : outputKeeper(flags.keepOutputs)
    const onResult = (result: TestResult): void => {
      progress.ended(result, traces.get(result.id))
      traces.delete(result.id)
    }
    const run = (): Promise<Report> =>
      runPlan(
        plan,
        session,
        { ...options, previous, signal, onResult },
        {
          onWait: (pid) => print(`Waiting for another run of these tests (process ${pid}) to end.\n`, stream),
          onStart: ({ id }) => progress.started(id),
          onCapture: (test, capture) => {
            if (flags.verbose) traces.set(test.id, traceOf(test, capture))
            keep?.(test, capture)
          },
        },
      )
    const report = await withLaterOptimising(plan.tests.length, run).finally(() => progress.close())
    return { report, exitCode: await publish(report, flags) }
  })
}

async function prepare(
  dir: string | undefined,
  flags: RunFlags,
): Promise<{ stream: NodeJS.WriteStream; options: CheckedOptions; plan: RunPlan }> {
  const planned = async (): ReturnType<typeof prepare> => {
    const [stream, options] = [humanStream(flags), optionsOf(dir, flags)]
    return { stream, options, plan: await planRun({ ...options, oldReports: oldReports(flags) }) }
  }
  const prepared = await planned().catch(stopEarly(flags))
  const { timings, json } = flags
  const inSuite = useInSuite(prepared.plan.suite)
  const isOnlyRead = (path: string): boolean =>
    timings !== undefined &&
    isSameFile(path, timings) &&
    !(typeof json === 'string' && resolve(json) === path)
  const useOf = (path: string): string | undefined =>
    isOnlyRead(path) ? 'the report of --timings' : inSuite(path)
  // Only now is it known which of the files that hold a report are oracles or inputs, and must stay.
  removeOldReports(flags, (path) => useOf(path) === undefined)
  refuseOverwriting(flags, useOf)
  return prepared
}

/** A run that cannot start leaves no report, so the last run's must go. */
function stopEarly(flags: RunFlags): (error: unknown) => never {
  return (error) => {
    removeOldReports(flags)
    throw error
  }
}

function optionsOf(dir: string | undefined, flags: RunFlags): CheckedOptions {
  const { regen, force, ci, bail, shard, strict, allow } = flags
  return checkOptions({ ...suiteOptions(dir, flags), regen, force, ci, bail, shard, strict, allow })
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
