import { realpathSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { info } from '@actions/core'
import { relativePath } from '../../base/paths.js'
import type { CommandContext, Rules } from '../../compare/index.js'
import { SHELL_NAMES } from '../../process/shell-names.js'
import type { OracleChange } from '../../report/markdown/account.js'
import { commandContextOf } from '../../run/command-context.js'
import { globMatcher } from '../../suite/find-files.js'
import { loadSuite } from '../../suite/load-suite.js'
import type { Suite } from '../../suite/test-case.js'
import { fetchCommit } from '../git/fetch.js'
import { openRepository } from '../git/repository.js'
import { findPullRequest } from '../github/pull-request.js'
import type { Inputs } from '../runner/inputs.js'
import type { Job } from '../runner/job.js'
import { redactData } from '../runner/secrets.js'
import { baseCommit } from './base-commit.js'
import { editedFiles, exportFiles } from './edited-files.js'
import { measureChange } from './measure-change.js'

/** Further changed oracles are listed, but not compared. */
const MAX_COMPARED = 500

/** What the run's pull request does to the suite's oracles. Nothing where there is no pull request. */
export async function reviewOracles(job: Job): Promise<OracleChange[]> {
  // The comment looks for it too, and warns if it cannot.
  const pullNumber = await findPullRequest(job).catch(() => undefined)
  if (pullNumber === undefined) return []
  const repository = await openRepository(job).catch(() => undefined)
  if (!repository) {
    info('Edited oracles are not reviewed, as the test folder is in no git checkout.')
    return []
  }
  const base = await baseCommit(job, repository, pullNumber)
  if (base === undefined) return []
  await fetchCommit(repository, base)
  const suite = await loadSuite({
    dir: realpathSync(job.inputs.testDir),
    compare: tolerances(job.inputs),
    shell: SHELL_NAMES.find((name) => name === job.inputs.shell),
    withoutProgram: true,
  })
  const rulesOf = oracleRules(suite)
  const edited = (await editedFiles(repository, base)).flatMap((file) => {
    const absolute = join(repository.root, file.path)
    const rules = rulesOf(absolute)
    return rules ? [{ ...file, rules, shown: relativePath(realpathSync('.'), absolute) }] : []
  })
  const compared = edited.filter(({ isRegular }) => isRegular).slice(0, MAX_COMPARED)
  const folder = join(job.scratch, 'review')
  const [before, after] = [join(folder, 'before'), join(folder, 'after')]
  try {
    const paths = compared.map(({ path }) => path)
    if (paths.length > 0) {
      await exportFiles(repository, base, paths, before)
      await exportFiles(repository, 'HEAD', paths, after)
    }
    const changes: OracleChange[] = []
    for (const { path, shown, kind, rules } of edited) {
      const versions = {
        path: shown,
        before: join(before, path),
        after: join(after, path),
        rules,
        commands: commandsOf(suite, join(repository.root, path)),
      }
      changes.push(paths.includes(path) ? await measureChange(versions) : { path: shown, kind })
    }
    return redactData(changes)
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}

/** The command has already checked these. */
function tolerances({ tolerance, relTolerance }: Inputs): Rules {
  return {
    ...(tolerance && { tolerance: Number(tolerance) }),
    ...(relTolerance && { relTolerance: Number(relTolerance) }),
  }
}

/** Gives the rules for a path that is an oracle, or was one until its test was deleted. */
function oracleRules(suite: Suite): (path: string) => Rules | undefined {
  const couldBeOracle = globMatcher(suite.oracleGlobs, { dot: true })
  return (path) =>
    suite.roles.answerAt(path)?.output.rules ??
    (couldBeOracle(relativePath(suite.root, path)) && suite.roles.of(path).length === 0 ? {} : undefined)
}

/** The filter or checker of an oracle runs as it does in that oracle's test. */
function commandsOf({ root, roles, tests }: Suite, oracle: string): CommandContext {
  const id = roles.answerAt(oracle)?.test.id
  const test = tests.find((each) => each.id === id)
  return test ? commandContextOf(test, root) : { cwd: root }
}
