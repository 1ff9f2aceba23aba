import type { Content } from '../../base/content.js'
import type { CompareJob } from '../compare-job.js'
import type { Difference } from '../comparison.js'
import { chooseFormat } from '../formats/choose-format.js'
import { FORMATS } from '../formats/formats.js'
import { looksInside } from '../formats/gzip/is-gzip.js'
import { withUnpackedSides } from '../formats/gzip/unpacked-job.js'
import type { CompareContext } from '../outcome.js'
import { Pauser } from '../pauser.js'
import { comparesNumbers } from '../rules/rule-queries.js'
import type { Rules } from '../rules/rules.js'
import type { FailureSizes } from '../statistics/failure-sizes.js'
import type { ValueStatistics } from '../statistics/value-statistics.js'
import type { VariableIdentity } from '../statistics/variable-statistics.js'

/** How one variable of an output compares with the oracle's. */
export interface VariableSummary extends VariableIdentity {
  readonly count: number
  readonly failures: number
  /** The largest finite magnitude in the oracle. */
  readonly peak: number
  /** False where both sides have only integers. */
  readonly hasFractions: boolean
  readonly hasBothSigns: boolean
  /** How far the failing values have moved. */
  readonly sizes: Readonly<Omit<FailureSizes, 'add'>>
  readonly first?: Difference
  readonly worst?: Difference
}

/**
 * Compares every value, variable by variable, in any format. With no tolerance, each value that moved fails. It
 * returns undefined if more than the values of numbers differs. Variables beyond a limit are summed up in one that
 * has no name. The rule `filter` is not applied.
 */
export async function measureVariables(
  expected: Content,
  actual: Content,
  given: Rules,
  { name, signal }: CompareContext = {},
): Promise<VariableSummary[] | undefined> {
  const rules = comparesNumbers(given) ? given : { ...given, tolerance: 0 }
  const job = { expected, actual, rules, name, pauser: new Pauser(signal) }
  const measure = async (sides: CompareJob): Promise<ValueStatistics | undefined> =>
    (await FORMATS[await chooseFormat(sides, false)].load()).measure(sides)
  const statistics = await (looksInside(rules)
    ? withUnpackedSides(job, measure, async () => undefined)
    : measure(job))
  if (!statistics) return undefined
  return [...statistics.variables, statistics.others]
    .filter(({ count }) => count > 0)
    .map(({ identity, count, failures, peak, hasFractions, hasBothSigns, sizes, first, worst }) => ({
      ...identity,
      ...{ count, failures, peak, hasFractions, hasBothSigns },
      ...{ sizes: { ...sizes }, first: first?.(), worst: worst?.() },
    }))
}
