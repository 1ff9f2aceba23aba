import { groupBy } from '../../base/group-by.js'
import { type Addition, mergeAdditions, scopeKeyOf } from './additions.js'
import { auditWith, isUntouched } from './audit-additions.js'
import type { ConfigOutput } from './config-suites.js'
import { type CalibrationContext, findVariation, type TestVariation } from './find-variation.js'
import { idsOf, type Series } from './series.js'

/** A test gets a tolerance of its own if one for the whole suite would be this many times wider than it needs. */
const MOST_WIDENING = 1000
/** A relative tolerance up to this size only covers rounding in double precision, so any test may share it. */
const ROUNDING = 1e-10

/** The rules that one output of a suite needs. */
export interface RulesForOutput {
  readonly configOutput: ConfigOutput
  readonly tests: readonly TestVariation[]
  /** For each test, the rules that hide the details of its runs. */
  readonly details: ReadonlyMap<TestVariation, readonly Addition[]>
  /** The rules that can be given to every test of the suite. */
  readonly common: readonly Addition[]
}

export async function rulesForOutput(
  configOutput: ConfigOutput,
  all: readonly Series[],
  calibrationContext: CalibrationContext,
): Promise<RulesForOutput> {
  const details = new Map<TestVariation, readonly Addition[]>()
  for (const alike of groupBy(all, ({ spec }) => spec.rules)) {
    const found = await findVariation(alike, calibrationContext)
    for (const test of found.tests) details.set(test, found.details)
  }
  const tests = [...details.keys()]
  // A test that has rules from `overrides` may not inherit those of the suite.
  const inheriting = tests.filter((test) => !configOutput.overridden.has(test.series.spec) && test.prepared)
  const common: Addition[] = []
  for (const addition of details.get(inheriting[0] as TestVariation) ?? []) {
    // A rule for a field that a test lacks is an error in that test, whereas a pattern may match nothing.
    if (!addition.rules.fields || (await fitsAll(addition, inheriting))) common.push(addition)
  }
  for (const test of inheriting) {
    const fitting: Addition[] = []
    for (const one of details.get(test) ?? [])
      if (common.includes(one) || (await fitsAll(one, [test]))) fitting.push(one)
    details.set(test, fitting)
  }
  common.push(...(await commonTolerances(inheriting, tests)))
  return { configOutput, tests, details, common }
}

/** The tolerances that some of the `inheriting` tests need, and that would loosen nothing in the other `tests`. */
async function commonTolerances(
  inheriting: readonly TestVariation[],
  tests: readonly TestVariation[],
): Promise<Addition[]> {
  const common: Addition[] = []
  const needing = (addition: Addition): Set<string> =>
    new Set(
      inheriting
        .filter(({ additions }) => additions.some((one) => scopeKeyOf(one) === scopeKeyOf(addition)))
        .flatMap(({ series }) => idsOf(series)),
    )
  for (const addition of mergeAdditions(inheriting.flatMap(({ additions }) => additions))) {
    const ids = needing(addition)
    let isHarmless = true
    for (const test of tests.filter(({ series }) => !idsOf(series).some((id) => ids.has(id)))) {
      isHarmless &&= await isUntouched(test, [], [addition])
    }
    if (isHarmless && !isUneven(addition, inheriting)) common.push(addition)
  }
  return common
}

/** Whether some test needs a much smaller relative tolerance than `widest` would give it. */
function isUneven(widest: Addition, tests: readonly TestVariation[]): boolean {
  const relativeOf = ({ rules }: Addition): number => {
    const [own = rules] = rules.sections ?? Object.values(rules.fields ?? {})
    return typeof own === 'object' ? (own.relTolerance ?? 0) : 0
  }
  return tests
    .flatMap(({ additions }) => additions)
    .some(
      (one) =>
        scopeKeyOf(one) === scopeKeyOf(widest) &&
        relativeOf(widest) > Math.max(ROUNDING, MOST_WIDENING * relativeOf(one)) &&
        relativeOf(one) > 0,
    )
}

async function fitsAll(addition: Addition, tests: readonly TestVariation[]): Promise<boolean> {
  for (const test of tests) if (!(await auditWith(test, [addition]))) return false
  return true
}
