import { mkdtempSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { identify, type StepIdentity } from './identity.js'
import { type Inputs, readInputs } from './inputs.js'
import { readTrigger, type Trigger } from './trigger.js'

/** The runner kills a cancelled step after 7.5 s, and the tests go on until this process ends. */
const GRACE_MS = 4000

/** What the runner gave this step, read once. */
export interface CurrentJob {
  readonly inputs: Inputs
  readonly trigger: Trigger
  readonly identity: StepIdentity
  /** The path of the bundled command. */
  readonly cli: string
  /** A folder of this step's own, which the runner removes after the job. */
  readonly scratch: string
  readonly cancellation: AbortSignal
}

export function readJob(cli: string): CurrentJob {
  const inputs = readInputs()
  const trigger = readTrigger(inputs.mode)
  return {
    inputs,
    trigger,
    identity: identify(inputs, trigger),
    cli,
    scratch: mkdtempSync(join(process.env.RUNNER_TEMP || tmpdir(), 'oracle-regress-')),
    cancellation: listenForCancellation(),
  }
}

/** The job, made to look at the artifacts of another run. */
export function inOtherRun(job: CurrentJob, runId: number): CurrentJob {
  return { ...job, trigger: { ...job.trigger, runId, isOtherRun: true } }
}

function listenForCancellation(): AbortSignal {
  const controller = new AbortController()
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.once(signal, () => {
      controller.abort()
      setTimeout(() => process.exit(1), GRACE_MS)
    })
  }
  return controller.signal
}

/** The result of `work`, or `fallback` as soon as the job is cancelled. */
export function unlessCancelled<Result>(
  { cancellation }: CurrentJob,
  work: Promise<Result>,
  fallback: Result,
): Promise<Result> {
  const cancelled = new Promise<Result>((resolve) =>
    cancellation.addEventListener('abort', () => resolve(fallback)),
  )
  return Promise.race([work, cancelled])
}
