import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { laptopEnv, project } from '../../support/project.js'

const ISOLATED = { GIT_CONFIG_GLOBAL: '/dev/null', GIT_CONFIG_NOSYSTEM: '1' }

/** A project that is a real git repository. `commit` returns the new hash; a null content deletes a file. */
export function repository() {
  const folder = project()
  const git = (...args) =>
    execFileSync('git', args, {
      cwd: folder.dir,
      env: laptopEnv(ISOLATED),
      encoding: 'utf8',
      stdio: 'pipe',
    }).trim()
  git('init', '--initial-branch=main')
  git('config', 'user.name', 'Test Author')
  git('config', 'user.email', 'author@example.com')
  return {
    ...folder,
    git,
    commit(subject, files = {}) {
      for (const [name, content] of Object.entries(files)) {
        if (content === null) folder.remove(name)
        else folder.write({ [name]: content })
      }
      git('add', '--all')
      git('commit', '--allow-empty', '--message', subject)
      return git('rev-parse', 'HEAD')
    },
    async bisect(args, { env, ...options } = {}) {
      const file = join(folder.dir, '..', 'bisect.json')
      const done = await folder.cli(['bisect', ...args, '--json', file], {
        env: { ...ISOLATED, ...env },
        ...options,
      })
      const result = done.status === 2 ? undefined : JSON.parse(readFileSync(file, 'utf8'))
      return { ...done, result }
    },
    /** All that a bisection must leave as it was. */
    state: () => ({
      files: folder
        .list()
        .filter((name) => !name.startsWith('.git/objects/'))
        .map((name) => [name, folder.read(name, 'base64')]),
      temporary: readdirSync(folder.tmp),
    }),
  }
}
