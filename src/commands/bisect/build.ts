import { sizeOf, sliceOf } from '../../base/content.js'
import { failureOf } from '../../process/command-failure.js'
import { runCommand } from '../../process/run-command.js'
import type { Session } from '../../process/session.js'
import type { ShellName } from '../../process/shell-names.js'

const KEPT_BYTES = 2048

export type Build = { readonly ok: true } | { readonly ok: false; readonly log: string }

/** Runs the build as a test is run, so that an interruption stops every compiler that it started. */
export async function build(
  session: Session,
  command: string,
  cwd: string,
  shell: ShellName | undefined,
  signal: AbortSignal,
): Promise<Build> {
  signal.throwIfAborted()
  const result = await runCommand(
    session,
    { command, shell, cwd, env: {}, mergeStderr: true },
    { timeout: 0, maxOutput: Number.MAX_SAFE_INTEGER, signal },
  )
  const { exit, stdout, stop } = result
  signal.throwIfAborted()
  // A compiler that crashes in `make | tee log` leaves a program that is not this commit's.
  if (exit.code === 0 && failureOf(result, [], '')?.kind !== 'crash') return { ok: true }
  if (stop?.reason === 'environment') return { ok: false, log: stop.problem }
  return { ok: false, log: sliceOf(stdout, Math.max(0, sizeOf(stdout) - KEPT_BYTES), KEPT_BYTES).toString() }
}
