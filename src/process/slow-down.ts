import { setTimeout as sleep } from 'node:timers/promises'
import type { Running } from './launcher.js'
import { groupsBelow, signalProcess } from './process-groups.js'

/** Timers are too coarse for a shorter time, so the thread itself waits. */
const SHORTEST_TIMER_MS = 2
/** Listing the processes takes a few milliseconds, so it is not done at every pause. */
const LISTING_MS = 100
const NEVER_SET = new Int32Array(new SharedArrayBuffer(4))

/** Lets a command run for `runMs`, pauses it for `pauseMs`, and so on. */
export interface Slowing {
  readonly runMs: number
  readonly pauseMs: number
  /** The most time that the pauses may take together. After half of it they shorten, so that the end of a long run is paused too. */
  readonly mostMs: number
  readonly onPause: () => void
}

export const CAN_SLOW: boolean = process.platform !== 'win32'

/** Returns the function that ends the slowing, and leaves every process running. */
export function slowDown(running: Running, { runMs, pauseMs, mostMs, onPause }: Slowing): () => void {
  let isOver = false
  let others: readonly number[] = []
  let paused: readonly number[] = []
  const resume = (): void => {
    for (const group of paused) signalProcess(-group, 'SIGCONT')
    paused = []
  }
  const repeat = async (): Promise<void> => {
    let [total, listedAt] = [0, 0]
    while (!isOver && total < mostMs) {
      const group = running.group()
      if (group === undefined) {
        await new Promise(setImmediate)
        continue
      }
      paused = [group, ...others]
      for (const each of paused) signalProcess(-each, 'SIGSTOP')
      const began = performance.now()
      if (began - listedAt > LISTING_MS && running.ancestor !== undefined) {
        ;[others, listedAt] = [groupsBelow(running.ancestor), began]
      }
      await sleep(pauseMs * Math.min(1, 2 * (1 - total / mostMs)))
      if (isOver) return
      total += performance.now() - began
      onPause()
      resume()
      if (runMs < SHORTEST_TIMER_MS) Atomics.wait(NEVER_SET, 0, 0, runMs)
      else await sleep(runMs, undefined, { ref: false })
    }
  }
  void repeat()
  return () => {
    isOver = true
    resume()
  }
}
