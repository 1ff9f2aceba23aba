import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import { shorten } from '../../base/display.js'
import { runGit } from '../../process/git.js'
import { repositoryUrl } from '../../report/markdown/links.js'
import type { CurrentJob } from '../runner/job.js'
import { basicCredentials, cleanEnvironment, redact } from '../runner/secrets.js'
import { safeDirectoryVariables } from './safe-directory.js'

/** Keeps a command line within the 32,767 characters that Windows allows. */
const PATHS_PER_COMMAND = 64

type GitEnvironment = Readonly<Record<string, string>>
type GitSetting = readonly [key: string, value: string]

/** The checkout that holds the test folder. */
export interface Repository {
  readonly root: string
  /** The repository on GitHub, whatever the checkout's remotes are. */
  readonly url: string
  /**
   * Returns git's output, or throws a GitError. Every command gets the token, as a partial clone or Git LFS may
   * fetch at any time.
   */
  git(args: readonly string[], variables?: GitEnvironment): Promise<string>
}

export class GitError extends Error {
  /** What the server said, in one line. Empty if it said nothing. */
  readonly serverSaid: string

  constructor(command: string, stderr: string) {
    const lines = redact(stderr).split(/[\r\n]+/)
    super(`git ${command}: ${inOneLine(lines.filter((line) => !/^(hint:|To )/.test(line)))}`)
    const said = lines.flatMap(
      (line) =>
        (/^remote:\s*(?:error: |- )?(.*)/.exec(line) ??
          /\[remote rejected\] \S+ -> \S+ (.*)/.exec(line))?.[1] ?? [],
    )
    this.serverSaid = inOneLine(said.filter((line) => !line.startsWith('Resolving deltas')))
  }
}

export async function openRepository(
  job: CurrentJob,
  folder: string = job.inputs.testDir,
): Promise<Repository> {
  const trust = await safeDirectoryVariables(job, folder)
  const root = await gitOutput(folder, ['rev-parse', '--show-toplevel'], [], trust).catch((error: Error) => {
    throw new Error(
      `the test folder is in no git checkout; install git before actions/checkout runs. ${error.message}`,
    )
  })
  return {
    root,
    url: repositoryUrl(job.trigger),
    git: (args, variables) => gitOutput(root, args, login(job), { ...trust, ...variables }),
  }
}

/** Whether the checkout holds the files of Git LFS, and not only their pointers. */
export async function usesLfs({ root, git }: Repository): Promise<boolean> {
  return existsSync(resolve(root, await git(['rev-parse', '--git-common-dir']), 'lfs/objects'))
}

/** The variables with which a checkout of another commit treats Git LFS as the job's own checkout did. */
export async function lfsVariables(repository: Repository): Promise<GitEnvironment> {
  return (await usesLfs(repository)) ? {} : { GIT_LFS_SKIP_SMUDGE: '1' }
}

/**
 * The settings that send the token. GitHub refuses a request with two logins, and actions/checkout may have stored
 * one for the whole server. An empty value makes git forget that login. Git LFS reads only the most specific
 * address instead, which it spells with `.git`.
 */
function login({ inputs, trigger }: CurrentJob): GitSetting[] {
  const url = repositoryUrl(trigger)
  const addresses = inputs.token ? [url, `${url}.git`] : []
  return addresses.flatMap((address): GitSetting[] => [
    [`http.${address}.extraheader`, ''],
    [`http.${address}.extraheader`, `Authorization: Basic ${basicCredentials(inputs.token)}`],
  ])
}

function inOneLine(lines: readonly string[]): string {
  return shorten(lines.join(' ').replace(/\s+/g, ' ').trim(), 500)
}

export function batches<Item>(items: readonly Item[], size: number = PATHS_PER_COMMAND): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, batch) =>
    items.slice(batch * size, (batch + 1) * size),
  )
}

async function gitOutput(
  cwd: string,
  args: readonly string[],
  settings: readonly GitSetting[],
  variables: GitEnvironment = {},
): Promise<string> {
  const env = withSettings(cleanEnvironment(), [
    ['gc.auto', '0'],
    ['http.lowSpeedLimit', '1'],
    ['http.lowSpeedTime', '120'],
    ...settings,
  ])
  const { ok, stdout, stderr } = await runGit(cwd, args, {
    ...env,
    GIT_TERMINAL_PROMPT: '0',
    GIT_LITERAL_PATHSPECS: '1',
    LC_ALL: 'C',
    ...variables,
  })
  if (ok) return stdout
  throw new GitError(args[0] ?? '', stderr)
}

/** Settings are passed in the environment, as other users of the machine can read a command line. */
function withSettings(env: GitEnvironment, settings: readonly GitSetting[]): GitEnvironment {
  const first = Number(env.GIT_CONFIG_COUNT) || 0
  const numbered = settings.flatMap(([key, value], index) => [
    [`GIT_CONFIG_KEY_${first + index}`, key],
    [`GIT_CONFIG_VALUE_${first + index}`, value],
  ])
  return { ...env, ...Object.fromEntries(numbered), GIT_CONFIG_COUNT: String(first + settings.length) }
}
