import { join } from 'node:path'
import { setSecret } from '@actions/core'
import { runAction } from './run-action.js'
import { readJob } from './runner/job.js'
import { annotate } from './runner/log.js'
import { SECRETS } from './runner/secrets.js'

/** Runs the Action, and ends the process with its verdict. */
export async function runStep(): Promise<void> {
  // The step fails unless it reaches a passing verdict.
  process.exitCode = 1
  try {
    for (const secret of SECRETS) setSecret(secret)
    const job = readJob(join(__dirname, 'cli.js'))
    if ((await runAction(job)) && !job.cancellation.aborted) process.exitCode = 0
  } catch (error) {
    annotate(`Internal error; please report it.\n${error instanceof Error ? error.stack : error}`)
  }
  // After a cancellation, the end of this process is what stops the tests.
  process.stdout.write('', () => process.exit())
}
