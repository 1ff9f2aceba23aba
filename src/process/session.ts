import { findProgram } from '../base/find-program.js'
import { UsageError } from '../base/usage-error.js'
import { CleanupGuard } from './cleanup-guard.js'
import type { Environment, Launcher } from './launcher.js'
import { perlLauncher } from './perl-launcher.js'
import { Scratch } from './scratch.js'
import { spawnLauncher } from './spawn-launcher.js'

/** What the commands of one run share. */
export interface Session {
  readonly launcher: Launcher
  readonly scratch: Scratch
  /** What every command inherits. */
  readonly env: Environment
}

/** Calls `use` with a new session, then ends the session's processes and removes its scratch files. */
export async function withSession<Result>(
  use: (session: Session) => Promise<Result>,
  inherited: Environment = process.env,
): Promise<Result> {
  const guard = new CleanupGuard()
  const scratch = new Scratch(guard)
  const env = { ...inherited }
  const perl = perlToUse()
  const launcher = perl === undefined ? spawnLauncher(env, scratch, guard) : perlLauncher(perl, env)
  try {
    return await use({ launcher, scratch, env })
  } finally {
    await launcher.close()
    scratch.remove()
    await guard.close()
  }
}

function perlToUse(): string | undefined {
  const choice = process.env.ORACLE_REGRESS_LAUNCHER || undefined
  if (choice === 'spawn') return undefined
  // The system's own Perl comes first: one on PATH may be a wrapper that needs its environment.
  const perl = process.platform === 'win32' ? undefined : findProgram('perl', '/usr/bin:/bin:/usr/local/bin')
  if (choice === undefined || (choice === 'perl' && perl !== undefined)) return perl
  throw new UsageError(
    `ORACLE_REGRESS_LAUNCHER is "${choice}". Unset it, or set it to "spawn", or to "perl" where /usr/bin/perl exists.`,
  )
}
