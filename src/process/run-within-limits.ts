import type { Content } from '../base/content.js'
import { plainCause } from '../base/system-error.js'
import type { Launch, Launcher, LaunchResult, Running } from './launcher.js'
import { OutputCollector } from './output-collector.js'
import { groupsBelow, signalProcess } from './process-groups.js'
import { type Slowing, slowDown } from './slow-down.js'

/** Between SIGTERM and SIGKILL. */
const TERMINATE_GRACE_MS = 1000
/** How long a background child may hold the output after the command has ended. */
const BACKGROUND_GRACE_MS = 1000
const LONGEST_TIMER_MS = 2 ** 31 - 1

export interface Limits {
  /** Seconds; 0 for none. */
  readonly timeout: number
  readonly maxOutput: number
  /** Interrupts the command. */
  readonly signal?: AbortSignal
  readonly slowing?: Slowing
}

export type Stop =
  | { readonly reason: 'timeout' | 'interrupted' | 'background-process' }
  | { readonly reason: 'output-limit'; readonly stream: string }
  | { readonly reason: 'environment'; readonly problem: string }

export interface LimitedRun extends LaunchResult {
  readonly stdout: Content
  readonly stderr: Content
  /** Why the processes were stopped, if they did not all end by themselves. */
  readonly stop?: Stop
}

/** Runs one command within its limits. It always settles, with whatever output there was. */
export async function runWithinLimits(
  launcher: Launcher,
  launch: Launch,
  limits: Limits,
  newPath: () => string,
): Promise<LimitedRun> {
  const collectors = { stdout: new OutputCollector(newPath), stderr: new OutputCollector(newPath) }
  let running: Running | undefined
  let stop: Stop | undefined
  let strayGroups: readonly number[] = []
  let timer: NodeJS.Timeout | undefined
  let isCollecting = true
  let endSlowing: (() => void) | undefined

  const after = (ms: number, action: () => void): void => {
    clearTimeout(timer)
    // If Node was busy, the command may have ended unnoticed, so pending input is read before the timer acts.
    const own = setTimeout(
      () => setImmediate(() => timer === own && action()),
      Math.min(ms, LONGEST_TIMER_MS),
    )
    timer = own
  }
  const halt = (why: Stop): void => {
    const isFirst = stop === undefined
    if (isFirst || stop?.reason === 'background-process') stop = why
    if (!isFirst) return
    endSlowing?.()
    strayGroups = running?.ancestor === undefined ? [] : groupsBelow(running.ancestor)
    running?.signal('SIGTERM')
    for (const group of strayGroups) signalProcess(-group, 'SIGTERM')
    after(TERMINATE_GRACE_MS, () => {
      for (const group of strayGroups) signalProcess(-group, 'SIGKILL')
      running?.signal('SIGKILL')
    })
  }
  const output = (stream: 'stdout' | 'stderr', chunk: Buffer): void => {
    if (!isCollecting) return
    const room = limits.maxOutput - collectors[stream].size
    try {
      collectors[stream].write(chunk.subarray(0, room))
      if (chunk.length <= room) return
      halt({ reason: 'output-limit', stream })
    } catch (error) {
      halt({
        reason: 'environment',
        problem: `cannot keep its output in the scratch folder: ${plainCause(error)}`,
      })
    }
    isCollecting = false
  }
  const exited = (): void => {
    endSlowing?.()
    if (!stop) after(BACKGROUND_GRACE_MS, () => halt({ reason: 'background-process' }))
  }
  const interrupt = (): void => halt({ reason: 'interrupted' })

  let ending: LaunchResult = { exit: {} }
  limits.signal?.addEventListener('abort', interrupt)
  try {
    running = launcher.start(launch, { output, exited })
    endSlowing = limits.slowing && slowDown(running, limits.slowing)
    if (limits.timeout > 0) after(limits.timeout * 1000, () => halt({ reason: 'timeout' }))
    if (limits.signal?.aborted) interrupt()
    ending = await running.finished
  } catch (error) {
    stop = { reason: 'environment', problem: `cannot run the command: ${plainCause(error)}` }
  }
  endSlowing?.()
  clearTimeout(timer)
  timer = undefined
  isCollecting = false
  limits.signal?.removeEventListener('abort', interrupt)
  for (const group of strayGroups) signalProcess(-group, 'SIGKILL')
  return { stdout: collectors.stdout.end(), stderr: collectors.stderr.end(), stop, ...ending }
}
