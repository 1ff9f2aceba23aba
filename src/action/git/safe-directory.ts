import { writeFileSync } from 'node:fs'
import { homedir } from 'node:os'
import { join } from 'node:path'
import { runGit } from '../../process/git.js'
import type { CurrentJob } from '../runner/job.js'
import { cleanEnvironment } from '../runner/secrets.js'

/**
 * The variables with which git accepts a checkout that belongs to another user, as in a container job. None is set
 * where git already accepts the checkout, as the tests would inherit them.
 */
export async function safeDirectoryVariables(
  job: CurrentJob,
  folder: string,
): Promise<Record<string, string>> {
  const env = cleanEnvironment()
  const probe = await runGit(folder, ['rev-parse', '--git-dir'], { ...env, LC_ALL: 'C' }).catch(
    () => undefined,
  )
  if (!probe?.stderr.includes('safe.directory')) return {}
  const usual = env.GIT_CONFIG_GLOBAL
    ? [env.GIT_CONFIG_GLOBAL]
    : [join(env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'git/config'), join(homedir(), '.gitconfig')]
  const includes = usual.map((path) => `[include]\npath = ${JSON.stringify(path)}\n`)
  // Older versions of git read this setting only from a global or system file.
  const file = join(job.scratch, 'gitconfig')
  writeFileSync(file, `${includes.join('')}[safe]\ndirectory = *\n`)
  return { GIT_CONFIG_GLOBAL: file }
}
