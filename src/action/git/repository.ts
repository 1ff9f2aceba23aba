import { shorten } from '../../base/display.js'
import { runGit } from '../../process/git.js'
import { repositoryUrl } from '../../report/markdown/links.js'
import type { Job } from '../runner/job.js'
import { basicCredentials, cleanEnvironment, redact } from '../runner/secrets.js'

/** Keeps a command line within the 32,767 characters that Windows allows. */
const PATHS_PER_COMMAND = 64

type Variables = Readonly<Record<string, string>>
type Setting = readonly [key: string, value: string]

/** The checkout that holds the test folder. Each command gives its output, or throws what git said. */
export interface Repository {
  readonly root: string
  /** The repository on GitHub, whatever the checkout's remotes are. */
  readonly url: string
  git(args: readonly string[], variables?: Variables): Promise<string>
  /** The only commands that are given the token. */
  gitWithToken(args: readonly string[]): Promise<string>
}

export async function openRepository(job: Job, folder: string = job.inputs.testDir): Promise<Repository> {
  const { inputs, trigger } = job
  const root = await gitOutput(folder, ['rev-parse', '--show-toplevel'], []).catch((error: Error) => {
    throw new Error(
      `the test folder is in no git checkout; install git before actions/checkout runs. ${error.message}`,
    )
  })
  const header = `http.${trigger.serverUrl}/.extraheader`
  // The empty value drops the header that actions/checkout stored, which may be for another token.
  const login: Setting[] = [
    [header, ''],
    [header, `Authorization: Basic ${basicCredentials(inputs.token)}`],
  ]
  return {
    root,
    url: repositoryUrl(trigger),
    git: (args, variables) => gitOutput(root, args, [], variables),
    gitWithToken: (args) => gitOutput(root, args, inputs.token ? login : []),
  }
}

export function batches<Item>(items: readonly Item[]): Item[][] {
  return Array.from({ length: Math.ceil(items.length / PATHS_PER_COMMAND) }, (_, batch) =>
    items.slice(batch * PATHS_PER_COMMAND, (batch + 1) * PATHS_PER_COMMAND),
  )
}

async function gitOutput(
  cwd: string,
  args: readonly string[],
  settings: readonly Setting[],
  variables: Variables = {},
): Promise<string> {
  const env = withSettings(cleanEnvironment(), [
    // In a container, the checkout belongs to another user.
    ['safe.directory', '*'],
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
  const said = stderr.split(/[\r\n]+/).filter((line) => !/^(hint:|To )/.test(line))
  throw new Error(`git ${args[0]}: ${shorten(redact(said.join(' ')).replace(/\s+/g, ' ').trim(), 500)}`)
}

/** Settings go by the environment, as other users of the machine can read a command line. */
function withSettings(env: Variables, settings: readonly Setting[]): Variables {
  const first = Number(env.GIT_CONFIG_COUNT) || 0
  const numbered = settings.flatMap(([key, value], index) => [
    [`GIT_CONFIG_KEY_${first + index}`, key],
    [`GIT_CONFIG_VALUE_${first + index}`, value],
  ])
  return { ...env, ...Object.fromEntries(numbered), GIT_CONFIG_COUNT: String(first + settings.length) }
}
