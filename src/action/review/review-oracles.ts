import { lstatSync, realpathSync, rmSync } from 'node:fs'
import { basename, join } from 'node:path'
import { relativePath } from '../../base/paths.js'
import type { CommandContext, Rules } from '../../compare/index.js'
import { SHELL_NAMES } from '../../process/shell-names.js'
import type { OracleChange } from '../../report/workflow-result.js'
import { commandContextOf } from '../../run/command-context.js'
import { withoutPlatform } from '../../suite/file-names.js'
import { globMatcher } from '../../suite/find-files.js'
import { loadSuite } from '../../suite/load-suite.js'
import type { Suite } from '../../suite/test-case.js'
import type { CurrentJob } from '../runner/job.js'
import { redactData } from '../runner/secrets.js'
import { toleranceRules } from '../runner/tolerance-rules.js'
import { exportFiles } from './edited-files.js'
import { measureChange } from './measure-change.js'
import type { PullRequestEdits } from './pull-request-edits.js'

/** Further changed oracles are listed, but not compared. */
const MAX_COMPARED = 500

/** What the run's pull request does to the suite's oracles. */
export async function reviewOracles(
  job: CurrentJob,
  { repository, base, files }: PullRequestEdits,
): Promise<OracleChange[]> {
  const suite = await loadSuite({
    dir: realpathSync(job.inputs.testDir),
    compare: toleranceRules(job.inputs),
    shell: SHELL_NAMES.find((name) => name === job.inputs.shell),
    withoutProgram: true,
  })
  const rulesOf = oracleRules(suite)
  const edited = files.flatMap((file) => {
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
      const own = join(repository.root, path)
      const common = kind === 'added' && changes.length < MAX_COMPARED ? overriddenBy(own) : undefined
      if (common) {
        const change = await measureChange({ ...versions, before: common, after: own })
        changes.push({ ...change, summary: `new, in place of ${basename(common)}: ${change.summary}` })
      } else {
        changes.push(paths.includes(path) ? await measureChange(versions) : { path: shown, kind })
      }
    }
    return redactData(changes)
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}

/** Adding a.linux.out beside a.out changes what the test expects, just as an edit does. */
function overriddenBy(oracle: string): string | undefined {
  const common = withoutPlatform(oracle)
  const areFiles = [oracle, common].every((path) => lstatSync(path, { throwIfNoEntry: false })?.isFile())
  return common !== oracle && areFiles ? common : undefined
}

/** Returns a function that gives the rules for a path that is an oracle, or was one until its test was deleted. */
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
