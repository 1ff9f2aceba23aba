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
import type { OutputAudit } from '../audit/suite-audit.js'
import { configPath } from '../common/config-file.js'
import { type Allowance, allowancesFor, type Emptied } from './allowances.js'
import { nowFinder } from './details/now.js'
import { type Advice, type Outcome, propose } from './propose.js'
import { type Sampling, sample } from './sample.js'
import { auditWith } from './scope.js'
import { idsOf } from './series.js'
import { type Home, homesOf } from './targets.js'
import type { Trouble } from './troubles.js'
import { verify } from './verify.js'

export interface SuiteAdvice {
  readonly home: Home
  readonly advice: readonly Advice[]
  readonly allowances: readonly Allowance[]
  /** Why `--write` must skip it. */
  readonly withheld?: string
}

export interface Calibration {
  readonly root: string
  /** Every test of the folder, as it was before any advice. */
  readonly before: readonly TestCase[]
  readonly configFile: string
  readonly tests: number
  /** How many of them were also run slowed. */
  readonly slowed: number
  readonly suites: readonly SuiteAdvice[]
  readonly troubles: readonly Trouble[]
  /** What the new rules leave unchecked, in each output that gets some. */
  readonly audits: readonly OutputAudit[]
  /** The oracles in which they leave no value to check. */
  readonly emptied: readonly string[]
  /** Whether a warning in those audits would fail a run. */
  readonly isStrict: boolean
}

/** Runs the tests several times and finds the rules that their variation calls for. It writes nothing. */
export async function calibrate(given: RunOptions, sampling: Omit<Sampling, 'jobs'>): Promise<Calibration> {
  const options = checkOptions(given)
  const { suite, tests } = await planRun(options)
  const { root } = suite
  const homes = await homesOf(suite, options.program)
  const allowed = new Map(tests.map(({ id, allow }) => [id, allow]))

  return withSession(async (session) => {
    const bench = runContextOf(session, root, sampling.signal)
    const from = Date.now()
    const jobs = options.jobs ?? availableParallelism()
    const { series, troubles, slowed } = await sample(tests, bench, { ...sampling, jobs })
    const tools = {
      findNow: nowFinder({ from, to: Date.now() }),
      newPath: (): string => session.scratch.newPath(),
    }
    const suites: SuiteAdvice[] = []
    const audits: OutputAudit[] = []
    const emptiedOracles: string[] = []
    for (const home of homes) {
      const { advice, outcomes } = await propose(home, series, tools)
      const hidden: string[] = []
      for (const outcome of outcomes) {
        const verdict = await verify(outcome)
        troubles.push(...verdict.troubles)
        if (verdict.hidesFailure) hidden.push(...idsOf(outcome.series))
      }
      const untried = [...home.ids].filter((id) => !allowed.has(id))
      const withheld = objectionTo(advice, hidden, untried)
      const emptied: Emptied[] = []
      for (const outcome of withheld === undefined ? outcomes : []) {
        for (const audit of await auditOf(outcome, root, allowed)) {
          const codes = advice.length > 0 ? await newlyAllHidden(outcome, audit) : []
          audits.push({ ...audit, warnings: withoutAllowed(audit.warnings, codes) })
          if (codes.length > 0) emptied.push({ outcome, codes })
          // Rules that drop every line of stderr get no warning, but the reader should still hear of it.
          const isAllDropped = audit.values.checked === 0 && audit.values.unchecked > 0
          if (codes.length > 0 || isAllDropped) emptiedOracles.push(audit.oracle)
        }
      }
      if (advice.length > 0) suites.push({ home, advice, allowances: allowancesFor(home, emptied), withheld })
    }
    sampling.signal.throwIfAborted()
    return {
      root,
      before: suite.tests,
      configFile: configPath(root),
      tests: tests.length,
      slowed,
      suites,
      troubles: troubles.sort(byId),
      audits,
      emptied: emptiedOracles,
      isStrict: suite.strict,
    }
  })
}

function objectionTo(
  advice: readonly Advice[],
  hidden: readonly string[],
  untried: readonly string[],
): string | undefined {
  if (hidden[0] !== undefined) return `they would hide what is wrong with ${hidden[0]}; settle that first`
  const reachesAll = advice.some(({ tests }) => !tests)
  return reachesAll && untried.length > 0
    ? `they would also apply to ${counted(untried.length, 'test')} that --filter left out`
    : undefined
}

async function auditOf(
  outcome: Outcome,
  root: string,
  allowed: ReadonlyMap<string, readonly string[]>,
): Promise<OutputAudit[]> {
  const { series, added } = outcome
  const audit = added.length > 0 ? await auditWith(outcome, added) : undefined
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

/** The codes that say that all is hidden. If the user's own rules hid all before, the warning must stay. */
async function newlyAllHidden(outcome: Outcome, { warnings }: OutputAudit): Promise<string[]> {
  const codes = warnings.map(({ code }) => code).filter((code) => ALL_HIDDEN_CODES.includes(code))
  const before = codes.length > 0 ? await auditWith(outcome, []) : undefined
  return before?.warnings.some(({ code }) => ALL_HIDDEN_CODES.includes(code)) ? [] : codes
}
