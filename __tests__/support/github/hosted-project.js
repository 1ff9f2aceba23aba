import { execFile, execFileSync } from 'node:child_process'
import fs from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import { laptopEnv, project } from '../project.js'
import { events } from './events.js'
import { startAction } from './runner.js'
import { REPOSITORY, startGitHub, TOKEN } from './server.js'

/** A suite of two tests whose program prints its input, so that editing an input breaks a test. */
export const ECHO_SUITE = {
  'tests/oracle.yml':
    'suites:\n  - inputs: "*.txt"\n    command: cat {input}\n    outputs: { stdout: "{stem}.out" }\n',
  'tests/a.txt': 'energy 1.50\n',
  'tests/a.out': 'energy 1.50\n',
  'tests/b.txt': 'mass 2.00\n',
  'tests/b.out': 'mass 2.00\n',
}

/** Git would start one more process after each commit, fetch and push. */
const NO_UPKEEP = '[maintenance]\nauto = false\n[receive]\nautogc = false\n[core]\nfsync = none\n'

/**
 * A developer's clone (`local`), its repository on the stand-in (`hub`), and a runner with a
 * `workspace`.
 */
export async function hostedProject(files = ECHO_SUITE) {
  const local = project(files)
  const workspace = project()
  const [bare, config] = ['origin.git', 'gitconfig'].map((name) => join(local.tmp, name))
  const hub = await startGitHub(bare)
  fs.writeFileSync(config, `[http]\ncurloptResolve = github.localhost:${hub.port}:127.0.0.1\n${NO_UPKEEP}`)
  const gitEnv = { GIT_CONFIG_GLOBAL: config, GIT_CONFIG_NOSYSTEM: '1', no_proxy: '*', NO_PROXY: '*' }
  const author = ['-c', 'user.name=Test Author', '-c', 'user.email=author@example.com']
  const gitIn =
    (cwd) =>
    (...args) =>
      execFileSync('git', [...author, ...args], {
        cwd,
        env: laptopEnv(gitEnv),
        encoding: 'latin1',
        stdio: 'pipe',
      }).replace(/\n$/, '')
  const git = gitIn(local.dir)
  git('init', '-qb', 'main')
  git('init', '-qb', 'main', '--bare', bare)
  gitIn(bare)('config', 'uploadpack.allowFilter', 'true')
  const runner = { hub, workspace: workspace.dir, temp: workspace.tmp, gitEnv }

  const self = {
    hub,
    local,
    workspace,
    bare,
    git,
    remoteGit: gitIn(bare),
    workspaceGit: gitIn(workspace.dir),
    /** Commits to a branch, which starts from the last one used if it is new, and pushes it. */
    commit(branch, changes = {}, message = 'Change something') {
      if (git('branch', '--show-current') !== branch) {
        git('switch', '-q', ...(git('branch', '--list', branch) ? [] : ['-c']), branch)
      }
      local.write(changes)
      git('add', '-A')
      git('commit', '-q', '--allow-empty', '-m', message)
      git('push', '-q', bare, branch)
      return git('rev-parse', 'HEAD')
    },
    /** Pushes to a branch with an open pull request, and gives the event with its test merge. */
    pullRequest(changes, { branch = 'feature', from = REPOSITORY } = {}) {
      const sha = self.commit(branch, changes)
      if (!hub.pulls.some(({ head }) => head.ref === branch))
        hub.pulls.push({ number: hub.pulls.length + 1, state: 'open' })
      const pull = hub.pulls.find(({ head }) => !head || head.ref === branch)
      pull.head = { sha, ref: branch, label: `${from.split('/')[0]}:${branch}`, repo: { full_name: from } }
      pull.base = { sha: git('rev-parse', 'main'), ref: 'main', repo: { full_name: REPOSITORY } }
      const tree = git('merge-tree', '--write-tree', 'main', branch)
      const merge = git('commit-tree', '-p', 'main', '-p', branch, '-m', 'Merge', tree)
      git('push', '-qf', bare, `${merge}:refs/pull/${pull.number}/merge`)
      return events.pullRequest(pull, merge)
    },
    /** A fresh shallow checkout of one commit, as actions/checkout makes it. */
    checkout(sha) {
      for (const name of fs.readdirSync(workspace.dir)) workspace.remove(name)
      self.workspaceGit('init', '-q')
      self.workspaceGit('fetch', '-q', '--depth=1', pathToFileURL(bare).href, sha)
      self.workspaceGit('checkout', '-q', '--detach', sha)
    },
    /** A clone over HTTP with git's `flags`, which keeps no login, as with `persist-credentials: false`. */
    async clone(sha, { flags = [], path = '.', server = `http://github.localhost:${hub.port}` } = {}) {
      for (const name of fs.readdirSync(workspace.dir)) workspace.remove(name)
      const login = ['-c', `http.extraheader=Authorization: Basic ${btoa(`x-access-token:${TOKEN}`)}`]
      const online = (...args) =>
        promisify(execFile)('git', [...login, ...args], { cwd: workspace.dir, env: laptopEnv(gitEnv) })
      await online('clone', '-q', '--no-checkout', ...flags, `${server}/${REPOSITORY}`, path)
      await online('-C', path, 'fetch', '-q', 'origin', sha)
      await online('-C', path, 'checkout', '-q', '--detach', sha)
    },
    /** Runs the action in the workspace as it stands. */
    start: (event, step) => startAction(runner, { event, ...step }),
    step: (event, step) => self.start(event, step).done,
    /** Checks the event's commit out, then runs the action. */
    run(event, step) {
      self.checkout(event.sha)
      return self.step(event, step)
    },
  }
  self.firstCommit = self.commit('main')
  return self
}
