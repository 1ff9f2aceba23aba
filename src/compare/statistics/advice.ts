import { figure } from '../explain.js'
import { hasTolerance } from '../rules/kinds.js'
import { quoted, sectionName, yamlKey } from '../rules/rule-names.js'
import type { FieldRules, Rules, Tolerances } from '../rules/rules.js'
import type { ScopedBound } from '../rules/scoped-bound.js'
import { type FailureSizes, LARGEST_RELATIVE_NOISE, MOST_LAST_DIGITS } from './failure-sizes.js'
import type { ValueStatistics } from './value-statistics.js'
import type { VariableStatistics } from './variable-statistics.js'

/** Gives the verdict under other rules. Advice is tried before it is given. */
export type Passes = (rules: Rules) => Promise<boolean>

type Amounts = Omit<Tolerances, 'exactIntegers'>

const LARGEST_PEAK_SHARE = 1e-6
/** What sums of doubles near 1 leave where the result should be zero. */
const RESIDUE = { least: 1e-18, most: 1e-13 }
/** A peak as large as this is a fill value, beside which anything looks like noise. */
const FILL_VALUE = 1e20

/** The narrowest tolerances that pass, as lines of YAML. Empty unless every failure looks like noise. */
export async function adviseOnNoise(
  statistics: ValueStatistics,
  rules: Rules,
  passes: Passes,
): Promise<string[]> {
  if (statistics.failedVariables.some(({ sizes }) => sizes.hasExactFailure)) return []
  for (const amounts of candidates(statistics)) {
    const { widened, lines } = widen(rules, statistics.failedBounds, amounts)
    if (await passes(widened)) return lines
  }
  return []
}

/** `up-to-sign` for variables that are flipped as a whole, if that is all it takes. */
export async function adviseOnSigns(
  statistics: ValueStatistics,
  rules: Rules,
  passes: Passes,
): Promise<string[]> {
  const keys = [...new Set(statistics.failedVariables.map(({ about }) => about.field))]
  if (keys.length > 4 || rules.unordered || !keys.every((key) => key !== undefined)) return []
  const entries = keys.map((key): [string, FieldRules] => {
    const own = rules.fields?.[key]
    return [key, { ...(own !== 'ignore' && own), upToSign: true }]
  })
  if (!(await passes({ ...rules, fields: { ...rules.fields, ...Object.fromEntries(entries) } }))) return []
  const shown = keys.map((key) => `${/^\w+$/.test(key) ? key : quoted(key)}: { up-to-sign: true }`)
  return [`fields: { ${shown.join(', ')} }, if that sign is arbitrary`]
}

/** Narrowest first. */
function candidates(statistics: ValueStatistics): Amounts[] {
  const failed = statistics.failedVariables
  const all = [...statistics.variables, statistics.others].filter(({ hasFractions }) => hasFractions)
  const largest = (of: (sizes: FailureSizes, variable: VariableStatistics) => number): number =>
    failed.reduce((most, variable) => Math.max(most, of(variable.sizes, variable)), 0)
  const overallPeak = all.reduce((most, { peak }) => (peak < FILL_VALUE ? Math.max(most, peak) : most), 0)

  /** Rules for errors that are small beside other values, though not beside their own. */
  const nearZero = (of: (sizes: FailureSizes) => number): Amounts[] => {
    const error = largest(of)
    const share = largest((sizes, { peak }) =>
      of(sizes) > 0 ? of(sizes) / (peak < FILL_VALUE ? peak : 0) : 0,
    )
    // The rule takes its peak from one block of like lines, which may be below the variable's.
    const shares = [1, 10, 100, 1000].map((factor) => roundedUp(share * factor))
    const isResidue = error >= RESIDUE.least && (error <= RESIDUE.most || error <= 1e-10 * overallPeak)
    return [
      ...shares
        .filter((some) => some > 0 && some <= LARGEST_PEAK_SHARE)
        .map((some) => ({ peakTolerance: some })),
      ...(isResidue ? [{ tolerance: roundedUp(error) }] : []),
    ]
  }

  const relative = largest((sizes) => sizes.relative)
  const lastDigits = largest((sizes) => sizes.lastDigits)
  const digitShare = largest(({ unit }, { peak }) => unit / peak || 0)
  // Beside a bare 0.5, one unit of the last digit would be a far wider rule than the failures call for.
  const suitsLastDigit =
    digitShare > 1e-11 &&
    digitShare <= 0.01 &&
    all.every(
      ({ coarsestUnit, peak }) =>
        coarsestUnit <=
        Math.max(
          100 * digitShare * peak,
          largest(({ unit }) => unit),
        ),
    )
  const byLastDigit = suitsLastDigit ? [{ lastDigit: 1 }, { lastDigit: MOST_LAST_DIGITS }] : []
  const exactRelative = statistics.suggestion()?.relTolerance
  const byRelative =
    relative <= LARGEST_RELATIVE_NOISE ? [{ relTolerance: exactRelative ?? roundedUp(relative) }] : []
  const bySize = nearZero((sizes) => sizes.absolute)
  const relativeOfNoise = largest((sizes) => sizes.relativeOfNoise)
  const withEach = (base: Amounts, others: Amounts[]): Amounts[] =>
    others.map((other) => ({ ...base, ...other }))
  return [
    ...(lastDigits < MOST_LAST_DIGITS + 0.5 ? byLastDigit : []),
    ...bySize.filter(({ peakTolerance = 1 }) => peakTolerance * 1000 < Math.min(relative, 1e-6)),
    ...byRelative,
    ...byLastDigit.flatMap((base) =>
      withEach(
        base,
        nearZero((sizes) => sizes.absoluteBeyondLastDigit),
      ),
    ),
    ...(relativeOfNoise > 0
      ? withEach(
          { relTolerance: roundedUp(relativeOfNoise) },
          nearZero((sizes) => sizes.absoluteOfOthers),
        )
      : []),
    ...bySize,
  ]
}

/** To two digits, and far enough up that the roughness of a measured error does not matter. */
function roundedUp(amount: number): number {
  if (!(amount > 0 && Number.isFinite(amount))) return amount
  const [digits, exponent] = (amount * 1.003).toExponential(6).split('e')
  return Number(`${Math.ceil(Number(digits) * 10)}e${Number(exponent) - 1}`)
}

/** Sets `amounts` wherever a value has failed: among the general rules, or in its field or section. */
function widen(
  rules: Rules,
  bounds: Iterable<ScopedBound>,
  amounts: Amounts,
): { widened: Rules; lines: string[] } {
  const lines = new Set<string>()
  let widened = rules
  for (const bound of bounds) {
    const { field, section } = bound
    const entries = Object.entries(amounts).map(
      ([key, amount]) => [key, Math.max(amount, bound[key as keyof Amounts])] as const,
    )
    const raised = Object.fromEntries(entries)
    const text = entries.map(([key, amount]) => `${yamlKey(key)}: ${figure(amount)}`)
    const own = field === undefined ? undefined : rules.fields?.[field]
    if (field !== undefined && typeof own === 'object') {
      widened = { ...widened, fields: { ...widened.fields, [field]: { ...own, ...raised } } }
      lines.add(`${text.join(' and ')} in the field ${quoted(field)}`)
    } else if (section && hasTolerance(section)) {
      const place = rules.sections?.indexOf(section) ?? 0
      widened = { ...widened, sections: widened.sections?.with(place, { ...section, ...raised }) }
      lines.add(`${text.join(' and ')} in ${sectionName(section)}`)
    } else {
      widened = { ...widened, ...raised }
      for (const line of text) lines.add(line)
    }
  }
  return { widened, lines: [...lines] }
}
