import { availableParallelism } from 'node:os'
import type { Tinypool } from 'tinypool'
import type { Content } from '../../base/content.js'
import { errorCode } from '../../base/system-error.js'
import { UsageError } from '../../base/usage-error.js'
import { withinOpenFileLimit } from '../../process/open-file-limit.js'
import type { AuditContext, AuditedContent } from '../audit/content-audit.js'
import type { CompareContext, Outcome } from '../outcome.js'
import { hasUserPattern } from '../rules/rule-queries.js'
import type { Rules } from '../rules/rules.js'
import { WORKER_FILE } from './needs-thread.js'
import type { WorkerAnswer, WorkerTask } from './task.js'
import { removeTemporaryFolders } from './temporary-folder.js'

/** Added to the time limit, so that the start of a thread does not count against it. */
const START_MS = 1000
const IDLE_MS = 10_000
const LONGEST_TIMER_MS = 2 ** 31 - 1
/** A generous estimate, which leaves file descriptors for the running tests. */
const DESCRIPTORS_PER_THREAD = 16

let pool: Promise<Tinypool> | undefined
let busyThreads = 0
const waiting: (() => void)[] = []

/** Throws a UsageError at the time limit, and the signal's reason if the signal aborts. */
export function compareInThread(
  expected: Content,
  actual: Content,
  rules: Rules,
  context: CompareContext,
): Promise<Outcome> {
  return inThread({ expected, actual, rules, name: context.name }, context)
}

/** Throws the same errors as `compareInThread`. */
export function auditInThread(
  oracle: Content,
  rules: Rules,
  { name, show, timeout, signal }: AuditContext,
): Promise<AuditedContent> {
  return inThread({ expected: oracle, actual: oracle, rules, name, audit: { show } }, { timeout, signal })
}

async function inThread<Result>(
  task: Omit<WorkerTask, 'folders'>,
  { timeout = 0, signal }: CompareContext,
): Promise<Result> {
  const work = task.audit ? 'audit' : 'comparison'
  const answer = await withThread(async (threads): Promise<WorkerAnswer<Result>> => {
    signal?.throwIfAborted()
    const folders = `oracle-regress-${process.pid}-${Math.random().toString(36).slice(2)}-`
    const controller = new AbortController()
    const stop = (): void => controller.abort()
    const timer =
      timeout > 0 ? setTimeout(stop, Math.min(timeout * 1000 + START_MS, LONGEST_TIMER_MS)) : undefined
    signal?.addEventListener('abort', stop)
    try {
      return await threads.run({ ...task, folders } satisfies WorkerTask, {
        signal: controller.signal,
      })
    } catch (error) {
      removeTemporaryFolders(folders)
      signal?.throwIfAborted()
      if (errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY')
        throw new UsageError(
          `the ${work} ran out of memory. Give Node more with NODE_OPTIONS=--max-old-space-size=MB.`,
        )
      if (!controller.signal.aborted) throw error
      const advice = hasUserPattern(task.rules)
        ? 'Simplify any regular expression in the rules that repeats a repetition, as (\\w+\\s?)+ does, or raise'
        : 'Raise'
      throw new UsageError(`the ${work} timed out after ${timeout} s. ${advice} "timeout".`)
    } finally {
      clearTimeout(timer)
      signal?.removeEventListener('abort', stop)
    }
  })
  if ('result' in answer) return answer.result
  throw 'usageError' in answer
    ? new UsageError(answer.usageError)
    : Object.assign(new Error(), answer.systemError)
}

/**
 * Waits for a free thread here, and not in the pool's queue, so that the wait does not count against the time
 * limit.
 */
async function withThread<Result>(use: (threads: Tinypool) => Promise<Result>): Promise<Result> {
  pool ??= startPool()
  const threads = await pool
  if (busyThreads < threads.options.maxThreads) busyThreads++
  else await new Promise<void>((resolve) => waiting.push(resolve))
  try {
    return await use(threads)
  } finally {
    const next = waiting.shift()
    if (next) next()
    else busyThreads--
  }
}

async function startPool(): Promise<Tinypool> {
  const { Tinypool } = await import('tinypool')
  const threads = new Tinypool({
    filename: WORKER_FILE,
    minThreads: 0,
    maxThreads: withinOpenFileLimit(Math.max(2, availableParallelism()), DESCRIPTORS_PER_THREAD),
    idleTimeout: IDLE_MS,
    // The flags of the host program, such as --input-type, may not suit a thread.
    execArgv: [],
  })
  // A thread that fails while idle is replaced when one is next needed.
  return threads.on('error', () => {})
}
