import { isDeepStrictEqual } from 'node:util'
import { groupBy } from '../../base/group-by.js'
import type { Rules } from '../../compare/rules/rules.js'
import { type Addition, scopeOf, united, withAdditions } from './additions.js'
import type { Examined, Tools } from './examine.js'
import { type Needs, needsOf } from './needs.js'
import { isUntouched } from './scope.js'
import { idsOf, type Series } from './series.js'
import type { Home, Target } from './targets.js'

/** The rules to set in one `compare` of oracle.yml. */
export interface Advice {
  readonly home: Home
  /** The key of `outputs` that it belongs to, if any. */
  readonly output?: string
  /** The tests of its entry in `overrides`, if it is not for the whole suite. */
  readonly tests?: readonly string[]
  /** Each key that changes, with its whole value. */
  readonly rules: Rules
  readonly additions: readonly Addition[]
}

/** One series with all the rules that the advice gives it. */
export interface Outcome extends Examined {
  readonly target: Target
  readonly details: readonly Addition[]
  readonly added: readonly Addition[]
}

export interface Proposal {
  readonly advice: readonly Advice[]
  readonly outcomes: readonly Outcome[]
}

/** Finds the rules that a suite needs, and the narrowest place for each. */
export async function propose(home: Home, all: readonly Series[], tools: Tools): Promise<Proposal> {
  const needs: Needs[] = []
  for (const target of home.outputs) {
    needs.push(
      await needsOf(
        target,
        all.filter(({ spec }) => target.specs.has(spec)),
        tools,
      ),
    )
  }
  const shared = await sharedBetween(needs)
  const suiteRules = withAdditions(home.rules, shared)
  const advice = adviceFor({ home }, home.rules, suiteRules, shared)
  const outputRules = new Map<Target, Rules>()
  for (const { target, common } of needs) {
    const inherited = { ...suiteRules, ...target.ownRules }
    const rules = withOwn({ ...home.rules, ...target.ownRules }, inherited, common)
    outputRules.set(target, rules)
    advice.push(...adviceFor({ home, output: target.key }, inherited, rules, common))
  }

  const outcomes = needs.flatMap(({ target, tests, details, common }) =>
    tests.map((test) => ({ ...test, target, details: details.get(test) ?? [], common })),
  )
  const ownOf = (outcome: (typeof outcomes)[number]): Addition[] =>
    [...outcome.details, ...outcome.additions].filter(
      (one) =>
        outcome.target.overridden.has(outcome.series.spec) ||
        !outcome.common.some((other) => scopeOf(other) === scopeOf(one)),
    )
  const added = new Map(outcomes.map((outcome) => [outcome, outcome.common]))
  const tests = groupBy(
    outcomes.filter((outcome) => ownOf(outcome).length > 0),
    ({ series }) => idsOf(series),
  )
  const signature = (test: typeof outcomes): unknown =>
    test.map((outcome) => [outcome.target.key, outcome.series.spec.rules, ownOf(outcome).map(scopeOf)])
  for (const alike of groupBy(tests, signature)) {
    const ids = alike.flatMap(([{ series }]) => idsOf(series))
    for (const group of groupBy(alike.flat(), ({ target }) => target.key)) {
      const [{ target, common, series }] = group
      const own = united(group.flatMap(ownOf))
      const isAlone = target.overridden.has(series.spec)
      const inherited = isAlone ? series.spec.rules : (outputRules.get(target) as Rules)
      advice.push(
        ...adviceFor({ home, output: target.key, tests: ids }, inherited, withAdditions(inherited, own), [
          ...common,
          ...own,
        ]),
      )
      for (const outcome of group) added.set(outcome, isAlone ? own : [...common, ...own])
    }
  }
  return { advice, outcomes: outcomes.map((outcome) => ({ ...outcome, added: added.get(outcome) ?? [] })) }
}

/** The masks and sections that several outputs need, and that touch nothing more in any other. */
async function sharedBetween(needs: readonly Needs[]): Promise<Addition[]> {
  const shared: Addition[] = []
  for (const key of ['masks', 'sections'] as const) {
    const heirs = needs.filter(({ target }) => target.ownRules[key] === undefined)
    const all = heirs.flatMap(({ common }) => common.filter(({ rules }) => rules[key]))
    const union = united(all)
    let isHarmless = union.length < all.length
    for (const { tests, common } of heirs) {
      const foreign = union.filter((one) => !common.some((own) => isDeepStrictEqual(own.rules, one.rules)))
      for (const test of tests) isHarmless &&= await isUntouched(test, common, foreign)
    }
    if (isHarmless) shared.push(...union)
  }
  return shared
}

/** An output's own list replaces the suite's, so it gets one only if the suite's lacks something. */
function withOwn(present: Rules, inherited: Rules, additions: readonly Addition[]): Rules {
  const changed = Object.keys(changesOf(inherited, withAdditions(inherited, additions)))
  const own = Object.entries(withAdditions(present, additions)).filter(([key]) => changed.includes(key))
  return { ...inherited, ...Object.fromEntries(own) }
}

function adviceFor(
  place: Pick<Advice, 'home' | 'output' | 'tests'>,
  before: Rules,
  after: Rules,
  additions: readonly Addition[],
): Advice[] {
  const rules = changesOf(before, after)
  return Object.keys(rules).length > 0 ? [{ ...place, rules, additions }] : []
}

function changesOf(before: Rules, after: Rules): Rules {
  return Object.fromEntries(
    Object.entries(after).filter(([key, value]) => !isDeepStrictEqual(before[key as keyof Rules], value)),
  )
}
