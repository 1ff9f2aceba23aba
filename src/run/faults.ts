import { formatByteSize } from '../base/byte-size.js'
import { type Content, sizeOf } from '../base/content.js'
import { listed, shorten, visibleLine } from '../base/display.js'
import { failureOf } from '../process/command-failure.js'
import { BROKEN_PIPE_MEANING, statusOf } from '../process/exit-status.js'
import type { CommandResult } from '../process/run-command.js'
import type { Stop } from '../process/run-within-limits.js'
import { tailOf, withExplanation } from '../process/stderr-tail.js'
import type { TestCase } from '../suite/test-case.js'
import type { Fault } from './capture.js'

/** Why a command's output cannot be trusted, if there is a reason. `stderrTail` is quoted in the message. */
export function faultOf(
  test: TestCase,
  run: CommandResult,
  stderr: Content,
  stderrTail: string,
): Fault | undefined {
  const stopped = run.stop && faultOfStop(run.stop, test)
  if (stopped) return stopped
  const status = statusOf(run.exit)
  const skips = status !== undefined && status === test.skipExit
  const failure = failureOf(
    run,
    [...(typeof test.exit === 'object' ? test.exit : []), ...(skips ? [status] : [])],
    stderrTail,
  )
  if (failure) return failure
  if (skips) {
    const skipReason = withExplanation(
      `it skipped itself with exit status ${status}`,
      stderrTail || tailOf(run.stdout),
    )
    return { kind: 'exit-status', message: skipReason, skipReason }
  }
  if (status === undefined || !expectsStatus(test, status)) {
    const expected = typeof test.exit === 'object' ? test.exit.join(' or ') : test.exit
    const message = withExplanation(
      `exit status ${status}, expected ${expected}${failedStages(run)}`,
      stderrTail,
    )
    // Python and other languages turn SIGPIPE into an ordinary failure, so only the message shows the cause.
    const hint =
      run.request.command.includes('|') && /Broken ?pipe/i.test(stderrTail) ? ` (${BROKEN_PIPE_MEANING})` : ''
    return { kind: 'exit-status', message: message + hint }
  }
  if (test.stderr === 'fail' && sizeOf(stderr) > 0) {
    return { kind: 'stderr', message: withExplanation('wrote to stderr', stderrTail) }
  }
  return undefined
}

/** Names the stages that failed, since under bash the status of a pipeline may come from any of them. */
function failedStages({ shell, innerStatuses }: CommandResult): string {
  const stages = shell.name === 'bash' ? innerStatuses.filter(({ role }) => role === 'stage') : []
  const texts = stages.map(({ name, code }) => `${shorten(visibleLine(name), 60)} gave ${code}`)
  return texts.length === 0 ? '' : ` (${listed([...new Set(texts)].sort())})`
}

export function expectsStatus({ exit }: TestCase, status: number): boolean {
  return typeof exit === 'object' ? exit.includes(status) : exit === 'any' || status !== 0
}

export function overLimit(name: string, { maxOutput }: TestCase): Fault {
  return {
    kind: 'output-limit',
    message: `${name} passed the output limit of ${formatByteSize(maxOutput)} (max-output sets it)`,
  }
}

function faultOfStop(stop: Stop, test: TestCase): Fault | undefined {
  if (stop.reason === 'timeout') return { kind: 'timeout', message: `timed out after ${test.timeout} s` }
  if (stop.reason === 'output-limit') return overLimit(stop.stream, test)
  return stop.reason === 'environment' ? { kind: 'environment', message: stop.problem } : undefined
}
