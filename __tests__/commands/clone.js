import { execFileSync } from 'node:child_process'
import { project } from '../support/in-process.js'
import { laptopEnv } from '../support/project.js'

export function git(folder, ...args) {
  const env = laptopEnv({ GIT_CONFIG_GLOBAL: '/dev/null', GIT_CONFIG_NOSYSTEM: '1' })
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid']
  return execFileSync('git', [...identity, ...args], {
    cwd: folder.dir,
    env,
    encoding: 'utf8',
    stdio: 'pipe',
  })
}

export function commitAll(folder) {
  git(folder, 'init')
  git(folder, 'add', '.')
  git(folder, 'commit', '--allow-empty', '-m', 'Add everything')
}

/** What git would give someone else, in another folder. The original is removed. */
export function freshClone(original) {
  commitAll(original)
  const clone = project()
  git(clone, 'clone', original.dir, '.')
  original.remove('.')
  return clone
}
