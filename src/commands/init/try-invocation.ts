import type { TestResult } from '../../report/report.js'
import type { Config } from '../../suite/config-schema.js'
import type { Invocation } from './invocations.js'
import type { FileLink } from './pairing.js'
import type { SuiteFiles } from './suite-files.js'
import { passesIn, type TrialRunner } from './trial-runner.js'

export interface TrialSetup {
  readonly trial: TrialRunner
  readonly root: string
  readonly program: string
  /** An oracle.yml for a trial of these tests. */
  configFor(suiteFiles: SuiteFiles, invocation: Invocation, tests: readonly FileLink[]): Config
}

export interface InvocationTrial {
  readonly invocation: Invocation
  readonly results: readonly TestResult[]
  /** The fraction of the tried tests that passed. */
  readonly share: number
}

/** Runs the tests with one invocation. It tolerates stderr or an exit status only if that makes more tests pass. */
export async function tryInvocation(
  suiteFiles: SuiteFiles,
  invocation: Invocation,
  tests: readonly FileLink[],
  context: TrialSetup,
): Promise<InvocationTrial> {
  const attempt = async (tried: Invocation): Promise<InvocationTrial> => {
    const results = await context.trial.run(context.configFor(suiteFiles, tried, tests))
    return { invocation: tried, results, share: passesIn(results) / Math.max(1, results.length) }
  }
  const strict = await attempt(invocation)
  const stopped = strict.results.filter(({ error }) => error === 'exit-status' || error === 'stderr')
  if (stopped.length === 0) return strict

  const known = typeof invocation.exit === 'object' ? invocation.exit : [0]
  const withStatuses = (results: readonly TestResult[]): Invocation['exit'] => {
    const statuses = [...new Set([...known, ...results.map(({ exitCode = 0 }) => exitCode)])].sort(
      (a, b) => a - b,
    )
    return suiteFiles.exit || invocation.exit === 'any' || statuses.length === 1 ? invocation.exit : statuses
  }
  const exit = withStatuses(stopped)
  const hasStderr =
    stopped.some(({ stderr }) => stderr) && !suiteFiles.stderr && invocation.stderr !== 'ignore'
  const choices = !hasStderr
    ? [invocation.stderr]
    : invocation.writes
      ? (['ignore'] as const)
      : invocation.stderr
        ? [invocation.stderr]
        : (['merge', 'ignore'] as const)
  let best = strict
  for (const stderr of choices) {
    if (best.share === 1 || (exit === invocation.exit && stderr === invocation.stderr)) break
    // The status stays checked when stderr is ignored, or else a test of an error would check nothing.
    const isIgnored = stderr === 'ignore'
    const loose = await attempt({ ...invocation, exit: isIgnored ? invocation.exit : exit, stderr })
    const passed = loose.results.filter(({ status }) => status === 'passed')
    if (loose.share > best.share)
      best = { ...loose, invocation: { ...loose.invocation, exit: withStatuses(passed) } }
  }
  return best
}
