import { createContext, Script } from 'node:vm'
import { UsageError } from './usage-error.js'

const MOST_SECONDS = 5

let sandbox: { readonly script: Script; readonly context: { job?: () => unknown } } | undefined

/**
 * Runs `job`, which applies a user's regular expression in this thread. One that backtracks may never end, and
 * nothing else can stop it here. `where` names the file that it was applied to.
 */
export function withinMatchLimit<Result>(pattern: string, where: string, job: () => Result): Result {
  sandbox ??= { script: new Script('job()'), context: createContext({}) }
  sandbox.context.job = job
  try {
    return sandbox.script.runInContext(sandbox.context, { timeout: MOST_SECONDS * 1000 })
  } catch (error) {
    // The error is of the other context, and so no instance of our Error.
    if ((error as { code?: string }).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error
    throw new UsageError(
      `${where}: the pattern "${pattern}" was still searching after ${MOST_SECONDS} s. Simplify any part of it that repeats a repetition, as (\\w+\\s?)+ does.`,
    )
  } finally {
    sandbox.context.job = undefined
  }
}
