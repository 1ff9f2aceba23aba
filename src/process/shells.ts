import { readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { findProgram, isExecutable } from '../base/find-program.js'
import { UsageError } from '../base/usage-error.js'
import type { ShellName } from './shell-names.js'

export interface Shell {
  readonly name: ShellName
  readonly program: string
  /** What stands between the program and the command's text. */
  readonly flags: readonly string[]
  readonly isDash: boolean
}

export const SYSTEM_SHELL = '/bin/sh'
export const DEFAULT_SHELL: ShellName = process.platform === 'win32' ? 'cmd' : 'sh'

const FLAGS: Readonly<Record<ShellName, readonly string[]>> = {
  sh: ['-c'],
  bash: ['--noprofile', '--norc', '-eo', 'pipefail', '-c'],
  cmd: [],
}

const found = new Map<ShellName, Shell>()

/** Throws a UsageError when this machine has no such shell. */
export function findShell(name: ShellName = DEFAULT_SHELL): Shell {
  let shell = found.get(name)
  if (!shell) {
    const program = process.platform === 'win32' ? programOnWindows(name) : programOnPosix(name)
    shell = { name, program, flags: FLAGS[name], isDash: program === SYSTEM_SHELL && isDash(program) }
    found.set(name, shell)
  }
  return shell
}

/** Looks for a message that only dash holds. /bin/sh may be a copy and not a link, and running it to ask would slow every start. */
function isDash(program: string): boolean {
  try {
    return readFileSync(program).includes('Syntax error: %s')
  } catch {
    return false
  }
}

/** The shell of Git for Windows. The `bash` on PATH may be a stub that starts Linux under WSL. */
export function findGitShell(name: 'sh' | 'bash'): string | undefined {
  const git = findProgram('git')
  // git.exe lies in cmd, bin or mingw64\bin. The shells in bin put the Unix tools on PATH.
  const besideGit = git === undefined ? [] : [dirname(dirname(git)), dirname(dirname(dirname(git)))]
  return [...besideGit, join(process.env.ProgramFiles ?? 'C:\\Program Files', 'Git')]
    .map((folder) => join(folder, 'bin', `${name}.exe`))
    .find(isExecutable)
}

function programOnWindows(name: ShellName): string {
  const program = name === 'cmd' ? (process.env.ComSpec ?? 'cmd.exe') : findGitShell(name)
  if (program !== undefined) return program
  throw new UsageError(`"shell: ${name}" needs Git for Windows; install it, and put git on PATH`)
}

function programOnPosix(name: ShellName): string {
  if (name === 'sh') return SYSTEM_SHELL
  if (name === 'cmd')
    throw new UsageError('"shell: cmd" works only on Windows; "shell: bash" works everywhere')
  const program = findProgram('bash', `${process.env.PATH}:/usr/bin:/bin`)
  if (program !== undefined) return program
  throw new UsageError('"shell: bash" needs bash, which is not on PATH; install it, or set "shell: sh"')
}
