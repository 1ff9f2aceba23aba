import { availableParallelism } from 'node:os'
import { counted } from '../../base/display.js'
import { byId } from '../../base/order.js'
import { checkOptions, type RunOptions } from '../../engine/options.js'
import { planRun } from '../../engine/plan.js'
import { withSession } from '../../process/session.js'
import { runContextOf } from '../../run/execute.js'
import type { TestCase } from '../../suite/test-case.js'
import type { OutputAudit } from '../audit/audit-result.js'
import { configPath } from '../config-editing/config-file.js'
import { type AllowEntry, allowEntriesFor } from './allowed-warnings.js'
import { auditNewRules } from './audit-new-rules.js'
import { type ConfigSuite, configSuitesOf } from './config-suites.js'
import { currentDateFinder } from './details/current-date.js'
import type { TestProblem } from './problems.js'
import { proposeRules, type RuleProposal } from './propose-rules.js'
import { type RepeatOptions, repeatRuns } from './repeat-runs.js'
import { idsOf } from './series.js'
import { verify } from './verify.js'

export interface SuiteProposal {
  readonly configSuite: ConfigSuite
  readonly proposals: readonly RuleProposal[]
  readonly allowEntries: readonly AllowEntry[]
  /** Why `--write` must skip these proposals, if it must. */
  readonly withheld?: string
}

export interface Calibration {
  readonly root: string
  /** Every test of the folder, as it was before any new rule. */
  readonly before: readonly TestCase[]
  readonly configFile: string
  readonly tests: number
  /** How many of the tests were also run slowed. */
  readonly slowed: number
  readonly suites: readonly SuiteProposal[]
  readonly testProblems: readonly TestProblem[]
  /** What the new rules leave unchecked, for each output that gets a rule. */
  readonly audits: readonly OutputAudit[]
  /** The oracles in which the new rules leave no value to check. */
  readonly fullyHidden: readonly string[]
  /** Whether the suite is strict, so that a warning in `audits` would fail a run. */
  readonly isStrict: boolean
}

/** Runs the tests several times and finds the rules that their variation calls for. It writes nothing. */
export async function calibrate(
  given: RunOptions,
  repeatOptions: Omit<RepeatOptions, 'jobs'>,
): Promise<Calibration> {
  const options = checkOptions(given)
  const { suite, tests } = await planRun(options)
  const { root } = suite
  const configSuites = await configSuitesOf(suite, options.program)
  const allowed = new Map(tests.map(({ id, allow }) => [id, allow]))

  return withSession(async (session) => {
    const runContext = runContextOf(session, root, repeatOptions.signal)
    const from = Date.now()
    const jobs = options.jobs ?? availableParallelism()
    const { series, testProblems, slowed } = await repeatRuns(tests, runContext, { ...repeatOptions, jobs })
    const calibrationContext = {
      findCurrentDate: currentDateFinder({ from, to: Date.now() }),
      newPath: (): string => session.scratch.newPath(),
    }
    const suites: SuiteProposal[] = []
    const audits: OutputAudit[] = []
    const fullyHiddenOracles: string[] = []
    for (const configSuite of configSuites) {
      const { proposals, plannedSeries } = await proposeRules(configSuite, series, calibrationContext)
      const wronglyPassing: string[] = []
      for (const planned of plannedSeries) {
        const verification = await verify(planned)
        testProblems.push(...verification.testProblems)
        if (verification.hidesFailure) wronglyPassing.push(...idsOf(planned.series))
      }
      const untried = [...configSuite.ids].filter((id) => !allowed.has(id))
      const withheld = reasonToWithhold(proposals, wronglyPassing, untried)
      const unchecked = await auditNewRules(
        withheld === undefined ? plannedSeries : [],
        proposals,
        root,
        allowed,
      )
      audits.push(...unchecked.audits)
      fullyHiddenOracles.push(...unchecked.oracles)
      const allowEntries = allowEntriesFor(configSuite, unchecked.toAllow)
      if (proposals.length > 0) suites.push({ configSuite, proposals, allowEntries, withheld })
    }
    repeatOptions.signal.throwIfAborted()
    return {
      root,
      before: suite.tests,
      configFile: configPath(root),
      tests: tests.length,
      slowed,
      suites,
      testProblems: testProblems.sort(byId),
      audits,
      fullyHidden: fullyHiddenOracles,
      isStrict: suite.strict,
    }
  })
}

function reasonToWithhold(
  proposals: readonly RuleProposal[],
  wronglyPassing: readonly string[],
  untried: readonly string[],
): string | undefined {
  if (wronglyPassing[0] !== undefined)
    return `they would hide what is wrong with ${wronglyPassing[0]}; settle that first`
  const reachesAll = proposals.some(({ tests }) => !tests)
  return reachesAll && untried.length > 0
    ? `they would also apply to ${counted(untried.length, 'test')} that --filter left out`
    : undefined
}
