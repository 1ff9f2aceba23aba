import { createContext, Script } from 'node:vm'
import { UsageError } from './usage-error.js'

const MOST_SECONDS = 5

let sandbox: { readonly script: Script; readonly context: { job?: () => unknown } } | undefined

/**
 * Runs `job`, which applies a user's regular expression, under a time limit. A pattern that backtracks may never
 * end, and only `vm` can stop it without a worker thread. `where` names the file that is searched.
 */
export function withinMatchLimit<Result>(pattern: string, where: string, job: () => Result): Result {
  sandbox ??= { script: new Script('job()'), context: createContext({}) }
  sandbox.context.job = job
  try {
    return sandbox.script.runInContext(sandbox.context, { timeout: MOST_SECONDS * 1000 })
  } catch (error) {
    // The error comes from another context, so `instanceof Error` would be false.
    if ((error as { code?: string }).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error
    throw new UsageError(
      `${where}: the pattern "${pattern}" was still searching after ${MOST_SECONDS} s. Simplify any part of it that repeats a repetition, as (\\w+\\s?)+ does.`,
    )
  } finally {
    sandbox.context.job = undefined
  }
}
