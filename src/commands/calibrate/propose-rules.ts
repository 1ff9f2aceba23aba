import { isDeepStrictEqual } from 'node:util'
import { groupBy } from '../../base/group-by.js'
import type { Rules } from '../../compare/index.js'
import { type Addition, mergeAdditions, scopeKeyOf, withAdditions } from './additions.js'
import { isUntouched } from './audit-additions.js'
import type { ConfigOutput, ConfigSuite } from './config-suites.js'
import type { CalibrationContext, TestVariation } from './find-variation.js'
import { type RulesForOutput, rulesForOutput } from './rules-for-output.js'
import { idsOf, type Series } from './series.js'

/** The rules to set in one `compare` of oracle.yml. */
export interface RuleProposal {
  readonly configSuite: ConfigSuite
  /** The key of `outputs` that the rules belong to, unless they are for every output. */
  readonly output?: string
  /** The tests that get the rules through an entry of `overrides`, unless they are for the whole suite. */
  readonly tests?: readonly string[]
  /** Each key that changes, with its whole value. */
  readonly rules: Rules
  readonly additions: readonly Addition[]
}

/** One series, with all the rules that the proposals add to it in `added`. */
export interface PlannedSeries extends TestVariation {
  readonly configOutput: ConfigOutput
  readonly details: readonly Addition[]
  readonly added: readonly Addition[]
}

export interface PlacedRules {
  readonly proposals: readonly RuleProposal[]
  readonly plannedSeries: readonly PlannedSeries[]
}

/** Finds the rules that a suite needs, and puts each in the widest place where it loosens nothing else. */
export async function proposeRules(
  configSuite: ConfigSuite,
  all: readonly Series[],
  calibrationContext: CalibrationContext,
): Promise<PlacedRules> {
  const needs: RulesForOutput[] = []
  for (const configOutput of configSuite.outputs) {
    needs.push(
      await rulesForOutput(
        configOutput,
        all.filter(({ spec }) => configOutput.specs.has(spec)),
        calibrationContext,
      ),
    )
  }
  const shared = await sharedBetween(needs)
  const suiteRules = withAdditions(configSuite.rules, shared)
  const proposals = proposalsFor({ configSuite }, configSuite.rules, suiteRules, shared)
  const outputRules = new Map<ConfigOutput, Rules>()
  for (const { configOutput, common } of needs) {
    const inherited = { ...suiteRules, ...configOutput.ownRules }
    const rules = withOwn({ ...configSuite.rules, ...configOutput.ownRules }, inherited, common)
    outputRules.set(configOutput, rules)
    proposals.push(...proposalsFor({ configSuite, output: configOutput.key }, inherited, rules, common))
  }

  const plannedSeries = needs.flatMap(({ configOutput, tests, details, common }) =>
    tests.map((test) => ({ ...test, configOutput, details: details.get(test) ?? [], common })),
  )
  const ownOf = (planned: (typeof plannedSeries)[number]): Addition[] =>
    [...planned.details, ...planned.additions].filter(
      (one) =>
        planned.configOutput.overridden.has(planned.series.spec) ||
        !planned.common.some((other) => scopeKeyOf(other) === scopeKeyOf(one)),
    )
  const added = new Map(plannedSeries.map((planned) => [planned, planned.common]))
  const tests = groupBy(
    plannedSeries.filter((planned) => ownOf(planned).length > 0),
    ({ series }) => idsOf(series),
  )
  const signature = (test: typeof plannedSeries): unknown =>
    test.map((planned) => [
      planned.configOutput.key,
      planned.series.spec.rules,
      ownOf(planned).map(scopeKeyOf),
    ])
  for (const alike of groupBy(tests, signature)) {
    const ids = alike.flatMap(([{ series }]) => idsOf(series))
    for (const group of groupBy(alike.flat(), ({ configOutput }) => configOutput.key)) {
      const [{ configOutput, common, series }] = group
      const own = mergeAdditions(group.flatMap(ownOf))
      const isAlone = configOutput.overridden.has(series.spec)
      const inherited = isAlone ? series.spec.rules : (outputRules.get(configOutput) as Rules)
      proposals.push(
        ...proposalsFor(
          { configSuite, output: configOutput.key, tests: ids },
          inherited,
          withAdditions(inherited, own),
          [...common, ...own],
        ),
      )
      for (const planned of group) added.set(planned, isAlone ? own : [...common, ...own])
    }
  }
  return {
    proposals,
    plannedSeries: plannedSeries.map((planned) => ({ ...planned, added: added.get(planned) ?? [] })),
  }
}

/**
 * The masks and sections that can go to the whole suite: several outputs need them, and they hide nothing more in
 * any output.
 */
async function sharedBetween(needs: readonly RulesForOutput[]): Promise<Addition[]> {
  const shared: Addition[] = []
  for (const key of ['masks', 'sections'] as const) {
    const inheriting = needs.filter(({ configOutput }) => configOutput.ownRules[key] === undefined)
    const all = inheriting.flatMap(({ common }) => common.filter(({ rules }) => rules[key]))
    const union = mergeAdditions(all)
    let isHarmless = union.length < all.length
    for (const { tests, common } of inheriting) {
      const foreign = union.filter((one) => !common.some((own) => isDeepStrictEqual(own.rules, one.rules)))
      for (const test of tests) isHarmless &&= await isUntouched(test, common, foreign)
    }
    if (isHarmless) shared.push(...union)
  }
  return shared
}

/**
 * The rules of an output. Its own list would replace the suite's, so it gets one only if the suite's lacks
 * something.
 */
function withOwn(present: Rules, inherited: Rules, additions: readonly Addition[]): Rules {
  const changed = Object.keys(changesOf(inherited, withAdditions(inherited, additions)))
  const own = Object.entries(withAdditions(present, additions)).filter(([key]) => changed.includes(key))
  return { ...inherited, ...Object.fromEntries(own) }
}

function proposalsFor(
  place: Pick<RuleProposal, 'configSuite' | 'output' | 'tests'>,
  before: Rules,
  after: Rules,
  additions: readonly Addition[],
): RuleProposal[] {
  const rules = changesOf(before, after)
  return Object.keys(rules).length > 0 ? [{ ...place, rules, additions }] : []
}

function changesOf(before: Rules, after: Rules): Rules {
  return Object.fromEntries(
    Object.entries(after).filter(([key, value]) => !isDeepStrictEqual(before[key as keyof Rules], value)),
  )
}
