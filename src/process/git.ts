import { spawnSync } from 'node:child_process'
import { findProgram } from '../base/find-program.js'
import type { Environment } from './launcher.js'

export interface GitResult {
  readonly ok: boolean
  /** Without its last line break. */
  readonly stdout: string
  readonly stderr: string
}

const MOST_OUTPUT_BYTES = 2 ** 28

/** Runs git to its end. It rejects only when git cannot be started. */
export async function runGit(cwd: string, args: readonly string[], env?: Environment): Promise<GitResult> {
  const { exec } = await import('@actions/exec')
  // The toolkit's own search prints a line on stdout for each entry of PATH that it cannot read.
  const program = findProgram('git')
  if (program === undefined) throw new Error('git is not on PATH; install it')
  const stdout: Buffer[] = []
  const stderr: Buffer[] = []
  const status = await exec(`"${program.replaceAll('"', '\\"')}"`, [...args], {
    cwd,
    env: env as Record<string, string> | undefined,
    silent: true,
    ignoreReturnCode: true,
    listeners: { stdout: (chunk) => stdout.push(chunk), stderr: (chunk) => stderr.push(chunk) },
  })
  return {
    ok: status === 0,
    stdout: `${Buffer.concat(stdout)}`.replace(/\r?\n$/, ''),
    stderr: `${Buffer.concat(stderr)}`.trim(),
  }
}

/** The paths that a git command lists with `-z`. None without git or a repository. */
export function pathsFromGit(cwd: string, args: readonly string[], input: string = ''): string[] {
  const program = findProgram('git')
  if (program === undefined) return []
  const options = { cwd, input, encoding: 'utf8', maxBuffer: MOST_OUTPUT_BYTES, windowsHide: true } as const
  return (spawnSync(program, args, options).stdout ?? '').split('\0').filter(Boolean)
}

/** Those of `files`, relative to `cwd`, that git ignores. Outside a checkout there are none. */
export function ignoredFiles(cwd: string, files: readonly string[]): Set<string> {
  return new Set(
    files.length === 0 ? [] : pathsFromGit(cwd, ['check-ignore', '-z', '--stdin'], files.join('\0')),
  )
}
