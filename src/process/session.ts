import { findProgram } from '../base/find-program.js'
import { UsageError } from '../base/usage-error.js'
import { Janitor } from './janitor.js'
import type { Launcher } from './launcher.js'
import { perlLauncher } from './perl-launcher.js'
import { Scratch } from './scratch.js'
import { spawnLauncher } from './spawn-launcher.js'

/** What the tests of one run share. */
export interface Session {
  readonly launcher: Launcher
  readonly scratch: Scratch
}

/** Lends a session. No process or scratch file of it outlasts `use`. */
export async function withSession<Result>(use: (session: Session) => Promise<Result>): Promise<Result> {
  const janitor = new Janitor()
  const scratch = new Scratch(janitor)
  const env = { ...process.env }
  const perl = perlToUse()
  const launcher = perl === undefined ? spawnLauncher(env, scratch, janitor) : perlLauncher(perl, env)
  try {
    return await use({ launcher, scratch })
  } finally {
    await launcher.close()
    scratch.remove()
    await janitor.close()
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
