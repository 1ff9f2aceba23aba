import { availableParallelism } from 'node:os'
import { counted } from '../../base/display.js'
import { byId } from '../../base/order.js'
import { relativePath } from '../../base/paths.js'
import { withoutAllowed } from '../../base/warning.js'
import { ownWarnings } from '../../compare/index.js'
import { checkOptions, type RunOptions } from '../../engine/options.js'
import { planRun } from '../../engine/plan.js'
import { withSession } from '../../process/session.js'
import { runContextOf } from '../../run/execute.js'
import type { TestCase } from '../../suite/test-case.js'
import { ALL_HIDDEN_CODES } from '../../suite/warning-codes.js'
import type { OutputAudit } from '../audit/audit-result.js'
import { configPath } from '../config-editing/config-file.js'
import { type AllowEntry, allowEntriesFor, type FullyHiddenOutput } from './allowed-warnings.js'
import { auditWith } from './audit-additions.js'
import { type ConfigSuite, configSuitesOf } from './config-suites.js'
import { currentDateFinder } from './details/current-date.js'
import type { TestProblem } from './problems.js'
import { type PlannedSeries, proposeRules, type RuleProposal } from './propose-rules.js'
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
      const hidden: string[] = []
      for (const planned of plannedSeries) {
        const verification = await verify(planned)
        testProblems.push(...verification.testProblems)
        if (verification.hidesFailure) hidden.push(...idsOf(planned.series))
      }
      const untried = [...configSuite.ids].filter((id) => !allowed.has(id))
      const withheld = reasonToWithhold(proposals, hidden, untried)
      const fullyHidden: FullyHiddenOutput[] = []
      for (const planned of withheld === undefined ? plannedSeries : []) {
        for (const audit of await auditOf(planned, root, allowed)) {
          const codes = proposals.length > 0 ? await newlyAllHidden(planned, audit) : []
          audits.push({ ...audit, warnings: withoutAllowed(audit.warnings, codes) })
          if (codes.length > 0) fullyHidden.push({ planned, codes })
          // Ignoring every line of stderr gives no warning, but the user should still be told of it.
          const isAllDropped = audit.values.checked === 0 && audit.values.unchecked > 0
          if (codes.length > 0 || isAllDropped) fullyHiddenOracles.push(audit.oracle)
        }
      }
      if (proposals.length > 0)
        suites.push({
          configSuite,
          proposals,
          allowEntries: allowEntriesFor(configSuite, fullyHidden),
          withheld,
        })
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
  hidden: readonly string[],
  untried: readonly string[],
): string | undefined {
  if (hidden[0] !== undefined) return `they would hide what is wrong with ${hidden[0]}; settle that first`
  const reachesAll = proposals.some(({ tests }) => !tests)
  return reachesAll && untried.length > 0
    ? `they would also apply to ${counted(untried.length, 'test')} that --filter left out`
    : undefined
}

async function auditOf(
  planned: PlannedSeries,
  root: string,
  allowed: ReadonlyMap<string, readonly string[]>,
): Promise<OutputAudit[]> {
  const { series, added } = planned
  const audit = added.length > 0 ? await auditWith(planned, added) : undefined
  const names = {
    test: idsOf(series)[0] ?? '',
    name: series.name,
    oracle: relativePath(root, series.oraclePath),
  }
  if (!audit) return []
  const warnings = ownWarnings(audit.warnings, series.spec.kind === 'stderr')
  const allow = [...(allowed.get(names.test) ?? []), ...(series.spec.allow ?? [])]
  return [{ ...names, ...audit, warnings: withoutAllowed(warnings, allow) }]
}

/**
 * The codes of the warnings that every value is hidden, if the new rules cause them. If the user's own rules
 * already hid every value, the warning must not be allowed.
 */
async function newlyAllHidden(planned: PlannedSeries, { warnings }: OutputAudit): Promise<string[]> {
  const codes = warnings.map(({ code }) => code).filter((code) => ALL_HIDDEN_CODES.includes(code))
  const before = codes.length > 0 ? await auditWith(planned, []) : undefined
  return before?.warnings.some(({ code }) => ALL_HIDDEN_CODES.includes(code)) ? [] : codes
}
