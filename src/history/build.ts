import { sizeOf, sliceOf } from '../base/content.js'
import type { Session } from '../process/session.js'
import { supervise } from '../process/supervise.js'

const KEPT_BYTES = 2048

export type Build = { readonly ok: true } | { readonly ok: false; readonly log: string }

/** Runs the build as a test is run, so that an interruption stops every compiler that it started. */
export async function build(
  session: Session,
  command: string,
  cwd: string,
  signal: AbortSignal,
): Promise<Build> {
  signal.throwIfAborted()
  const { exit, stdout, stop } = await supervise(
    session.launcher,
    { command, cwd, env: {}, mergeStderr: true },
    { timeout: 0, maxOutput: Number.MAX_SAFE_INTEGER, signal },
    () => session.scratch.newPath(),
  )
  signal.throwIfAborted()
  if (exit.code === 0) return { ok: true }
  if (stop?.reason === 'environment') return { ok: false, log: stop.problem }
  return { ok: false, log: sliceOf(stdout, Math.max(0, sizeOf(stdout) - KEPT_BYTES), KEPT_BYTES).toString() }
}
