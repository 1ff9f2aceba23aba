import type { Content } from '../../base/content.js'
import type { AuditedContent } from '../audit/content-audit.js'
import type { Outcome } from '../outcome.js'
import type { Rules } from '../rules/rules.js'

/** What a worker thread is sent. */
export interface WorkerTask {
  readonly expected: Content
  readonly actual: Content
  readonly rules: Rules
  readonly name?: string
  /** Asks for an audit of `expected` in place of a comparison. */
  readonly audit?: { readonly show?: boolean }
  /** The prefix for the names of the thread's temporary folders. */
  readonly folders: string
}

/**
 * An error loses its class and properties on its way between threads, so expected errors are sent as plain
 * data.
 */
export type WorkerAnswer<Result = Outcome | AuditedContent> =
  | { readonly result: Result }
  | { readonly usageError: string }
  | { readonly systemError: { readonly message: string } }
