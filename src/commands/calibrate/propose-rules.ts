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
  readonly added: readonly Addition[]
}

interface PlacedRules {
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
    const rules = withOutputRules({ ...configSuite.rules, ...configOutput.ownRules }, inherited, common)
    outputRules.set(configOutput, rules)
    proposals.push(...proposalsFor({ configSuite, output: configOutput.key }, inherited, rules, common))
  }

  const forTests = placeForTests(configSuite, needs, outputRules)
  return { proposals: [...proposals, ...forTests.proposals], plannedSeries: forTests.plannedSeries }
}

/** Puts the rules that only some tests need under `overrides`. Tests that need the same kinds of rule share an entry. */
function placeForTests(
  configSuite: ConfigSuite,
  needs: readonly RulesForOutput[],
  outputRules: ReadonlyMap<ConfigOutput, Rules>,
): PlacedRules {
  const all = needs.flatMap(({ configOutput, tests, details, common }) =>
    tests.map((test) => {
      const isOverridden = configOutput.overridden.has(test.series.spec)
      const isCommon = (addition: Addition): boolean =>
        common.some((other) => scopeKeyOf(other) === scopeKeyOf(addition))
      const own = [...(details.get(test) ?? []), ...test.additions].filter(
        (addition) => isOverridden || !isCommon(addition),
      )
      return { ...test, configOutput, common, own, isOverridden }
    }),
  )
  const added = new Map(all.map((output) => [output, output.common]))
  const tests = groupBy(
    all.filter(({ own }) => own.length > 0),
    ({ series }) => idsOf(series),
  )
  const kindsOfRule = (outputs: typeof all): unknown =>
    outputs.map(({ configOutput, series, own }) => [configOutput.key, series.spec.rules, own.map(scopeKeyOf)])
  const proposals: RuleProposal[] = []
  for (const alike of groupBy(tests, kindsOfRule)) {
    const ids = alike.flatMap(([{ series }]) => idsOf(series))
    for (const group of groupBy(alike.flat(), ({ configOutput }) => configOutput.key)) {
      const [{ configOutput, common, series, isOverridden }] = group
      const own = mergeAdditions(group.flatMap((output) => output.own))
      const inherited = isOverridden ? series.spec.rules : (outputRules.get(configOutput) as Rules)
      const place = { configSuite, output: configOutput.key, tests: ids }
      proposals.push(...proposalsFor(place, inherited, withAdditions(inherited, own), [...common, ...own]))
      for (const output of group) added.set(output, isOverridden ? own : [...common, ...own])
    }
  }
  return { proposals, plannedSeries: all.map((output) => ({ ...output, added: added.get(output) ?? [] })) }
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
function withOutputRules(present: Rules, inherited: Rules, additions: readonly Addition[]): Rules {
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
