import type { Content } from '../../base/content.js'
import { shownPath } from '../../base/paths.js'
import { plainCause } from '../../base/system-error.js'
import { outputNameOf } from '../../engine/compare-outputs.js'
import { oraclePathsOf, recordedMembers } from '../../oracle/oracle-paths.js'
import { readExpected, sha256 } from '../../oracle/store.js'
import type { CapturedOutput } from '../../run/capture.js'
import { commandContextOf } from '../../run/command-context.js'
import { type RunContext, withCapture } from '../../run/execute.js'
import { prepareTests } from '../../run/prepare-tests.js'
import { schedule } from '../../run/schedule.js'
import type { OutputSpec, TestCase } from '../../suite/test-case.js'
import { lastingCopy } from '../lasting-copy.js'
import type { TestProblem } from './problems.js'
import type { OutputSample, Series } from './series.js'
import { runSlowed, worthSlowing } from './slowed-runs.js'

export interface RepeatOptions {
  readonly runs: number
  readonly jobs: number
  readonly signal: AbortSignal
  /** With false, no run is slowed. */
  readonly slow: boolean
  readonly onRound?: (round: number | 'slowed') => void
}

interface GrowingSeries extends Series {
  readonly samples: OutputSample[]
  readonly slowed: OutputSample[]
  readonly distinct: Map<string, Content>
}

/** Runs each test several times and gathers its outputs by oracle. They can be read until the session ends. */
export async function repeatRuns(
  tests: readonly TestCase[],
  runContext: RunContext,
  { runs, jobs, signal, slow, onRound }: RepeatOptions,
): Promise<{ series: Series[]; testProblems: TestProblem[]; slowed: number }> {
  const series = new Map<string, GrowingSeries>()
  const testProblems = new Map<string, TestProblem>()
  const durations = new Map<string, number>()
  const fileLists = new Map<OutputSpec, string>()

  const gather = (
    test: TestCase,
    captured: CapturedOutput,
    seconds: number,
    list: 'samples' | 'slowed',
  ): void => {
    const { spec, member, content } = captured
    const place = oraclePathsOf(spec, member)
    const hash = sha256(content)
    // An output that equals an alternative oracle joins that oracle's series, so it does not count as variation.
    const alternative = spec.alternatives?.find(({ path }) => sha256({ path }) === hash)?.path
    const oracle = alternative ?? place.oracle
    const key = JSON.stringify([oracle, spec.rules, spec.inline && spec.name])
    if (list === 'slowed' && !series.has(key)) return
    const context = {
      ...commandContextOf(test, runContext.root, signal),
      session: runContext.session,
      name: shownPath(oracle),
    }
    const own: GrowingSeries = series.get(key) ?? {
      spec,
      name: outputNameOf(captured),
      oraclePath: oracle,
      // Which of several oracles fits is known only under the new rules, so such runs are compared only with each
      // other.
      oracle: spec.alternatives?.length ? undefined : readExpected(spec, place),
      samples: [],
      slowed: [],
      context,
      distinct: new Map(),
    }
    const kept = own.distinct.get(hash) ?? lastingCopy(content, () => runContext.session.scratch.newPath())
    own.distinct.set(hash, kept)
    own[list].push({ id: test.id, content: kept, seconds })
    series.set(key, own)
  }

  for (const [{ id }, { blocker }] of await prepareTests(tests, runContext)) {
    if (blocker) testProblems.set(id, { kind: blocker.status, id, message: blocker.message })
  }
  const canRun = ({ id }: TestCase): boolean =>
    !['error', 'skipped'].includes(testProblems.get(id)?.kind ?? '')

  const runOnce = async (test: TestCase): Promise<void> => {
    if (signal.aborted || !canRun(test)) return
    const began = performance.now()
    await withCapture(test, runContext, async ({ fault, capturedOutputs }) => {
      const seconds = (performance.now() - began) / 1000
      try {
        if (fault) {
          testProblems.set(test.id, {
            kind: fault.skipReason ? 'skipped' : 'error',
            id: test.id,
            message: fault.message,
          })
          return
        }
        for (const captured of capturedOutputs) gather(test, captured, seconds, 'samples')
        durations.set(test.id, Math.min(seconds, durations.get(test.id) ?? seconds))
        const testProblem = problemWithFileSet(test, capturedOutputs, fileLists)
        if (testProblem && testProblems.get(test.id)?.kind !== 'unstable')
          testProblems.set(test.id, testProblem)
      } catch (error) {
        testProblems.set(test.id, { kind: 'error', id: test.id, message: plainCause(error) })
      }
    })
  }

  for (let round = 1; round <= runs; round++) {
    onRound?.(round)
    await schedule(tests, { jobs, priority: () => 0 }, runOnce)
    signal.throwIfAborted()
  }
  const toSlow = slow ? worthSlowing(tests.filter(canRun), [...series.values()]) : []
  if (toSlow.length > 0) onRound?.('slowed')
  await schedule(toSlow, { jobs, priority: () => 0 }, (test) =>
    runSlowed(test, runContext, durations.get(test.id) ?? 0, (captured, seconds) =>
      gather(test, captured, seconds, 'slowed'),
    ),
  )
  signal.throwIfAborted()
  const order = new Map(tests.map(({ id }, index) => [id, index]))
  for (const { samples } of series.values()) {
    samples.sort((a, b) => (order.get(a.id) ?? 0) - (order.get(b.id) ?? 0))
  }
  return { series: [...series.values()], testProblems: [...testProblems.values()], slowed: toSlow.length }
}

/** Checks that a glob output gives the same files in every run. `earlier` holds the files of the last run. */
function problemWithFileSet(
  { id, outputs }: TestCase,
  capturedOutputs: readonly CapturedOutput[],
  earlier: Map<OutputSpec, string>,
): TestProblem | undefined {
  for (const spec of outputs.filter(({ kind }) => kind === 'glob')) {
    const list = (members: readonly unknown[]): string => JSON.stringify(members.toSorted())
    const written = list(
      capturedOutputs.filter((captured) => captured.spec === spec).map(({ member }) => member),
    )
    const recorded = recordedMembers(spec)
    const about = { id, output: `${spec.name}/${spec.pattern}` }
    if ((earlier.get(spec) ?? written) !== written) {
      return { kind: 'unstable', ...about, message: 'the runs write different sets of files' }
    }
    earlier.set(spec, written)
    if (recorded.length > 0 && list(recorded) !== written) {
      return { kind: 'differs', ...about, message: 'the files written are not those that have oracles' }
    }
  }
  return undefined
}
