import { parentPort, Worker, workerData } from 'node:worker_threads'
import { plainCause } from '../../base/system-error.js'
import { cleanEnvironment } from '../runner/secrets.js'
import { findWeakenings, type WeakeningBatch, type WeakeningTask } from './find-weakenings.js'

const LEAST_SECONDS = 10
const MOST_SECONDS = 60
const MOST_SECONDS_IN_ALL = 300

/** `null` says that the work is done. */
type WeakeningMessage = WeakeningBatch | null

/**
 * Runs `findWeakenings` in a thread, which starts from the Action's own bundle. `timeout` is the seconds that a
 * test may take, or 0. A time limit, or any other fault, becomes the last finding.
 */
export function findInThread(task: WeakeningTask, timeout: number): Promise<WeakeningBatch[]> {
  const batches: WeakeningBatch[] = []
  const worker = new Worker(__filename, { workerData: task, env: cleanEnvironment() })
  return new Promise((resolve) => {
    const end = (reason?: string): void => {
      for (const timer of [stepTimer, totalTimer]) clearTimeout(timer)
      const stopped: WeakeningBatch[] =
        reason === undefined ? [] : [{ found: [{ kind: 'not-compared', reason }] }]
      resolve(worker.terminate().then(() => [...batches, ...stopped]))
    }
    const limit = (seconds: number): NodeJS.Timeout =>
      setTimeout(
        end,
        seconds * 1000,
        `it was stopped after ${seconds} s on one step; look for a regular expression that repeats a repetition`,
      )
    // The first step reads the whole suite twice, so the time limit of one test does not apply to it.
    let stepTimer = limit(MOST_SECONDS)
    const totalTimer = setTimeout(
      end,
      MOST_SECONDS_IN_ALL * 1000,
      `it was stopped after ${MOST_SECONDS_IN_ALL} s`,
    )
    worker.on('error', (error) => end(plainCause(error)))
    worker.on('message', (message: WeakeningMessage) => {
      if (message === null) return end()
      batches.push(message)
      clearTimeout(stepTimer)
      stepTimer = limit(Math.min(MOST_SECONDS, Math.max(LEAST_SECONDS, timeout || MOST_SECONDS)))
    })
  })
}

/** The entry point of the thread that `findInThread` starts. */
export async function workInThread(): Promise<void> {
  const send = (message: WeakeningMessage): void => parentPort?.postMessage(message)
  try {
    for await (const batch of findWeakenings(workerData)) send(batch)
  } catch (error) {
    send({ found: [{ kind: 'not-compared', reason: plainCause(error) }] })
  }
  send(null)
}
