import { UsageError } from '../../base/usage-error.js'
import { quoted } from '../rules/rule-names.js'
import type { FieldRules, Rules } from '../rules/rules.js'
import type { ValueStatistics } from '../statistics/value-statistics.js'
import { narrowAmounts } from './narrow-amounts.js'
import { type AdvisedTolerances, widenRules } from './widen-rules.js'
import { largest, widestRules } from './widest-rules.js'

/** Whether the output would pass under other rules. All advice is checked this way before it is given. */
export type Passes = (rules: Rules) => Promise<boolean>

type ToleranceChoice = readonly (keyof AdvisedTolerances)[]

const MOST_SIGNS = 4
/**
 * The combinations of tolerances to try, in order. An absolute tolerance comes last, because it may hide a
 * whole variable.
 */
const CHOICES: readonly ToleranceChoice[] = [
  ['lastDigit'],
  ['relTolerance'],
  ['peakTolerance'],
  ['lastDigit', 'peakTolerance'],
  ['relTolerance', 'peakTolerance'],
  ['tolerance'],
  ['lastDigit', 'tolerance'],
  ['relTolerance', 'tolerance'],
  ['peakTolerance', 'tolerance'],
]

/** The narrowest tolerances that pass, and how to write them. Undefined unless every failure looks like noise. */
export async function adviseOnNoise(
  statistics: ValueStatistics,
  rules: Rules,
  passes: Passes,
): Promise<{ amounts: AdvisedTolerances; lines: string[] } | undefined> {
  const widest = widestRules(statistics)
  const passesUnder = (amounts: AdvisedTolerances): Promise<boolean> =>
    passesWith(widenRules(rules, statistics.failedBounds, amounts).widened, passes)
  // Most failures are not noise, and a single comparison under the widest tolerances shows that.
  if (Object.keys(widest).length === 0 || !(await passesUnder(widest))) return undefined
  for (const choice of choicesFor(statistics)) {
    const chosen = Object.fromEntries(choice.map((rule) => [rule, widest[rule]]))
    if (!Object.values(chosen).every(Boolean) || !(await passesUnder(chosen))) continue
    const amounts = await narrowAmounts(chosen, statistics, passesUnder)
    if (await passesUnder(amounts))
      return { amounts, lines: widenRules(rules, statistics.failedBounds, amounts).lines }
  }
  return undefined
}

/**
 * Prefers `peak-tolerance` if only small values need a wide relative tolerance, which would needlessly loosen
 * the large values.
 */
function choicesFor({ failedVariables }: ValueStatistics): readonly ToleranceChoice[] {
  const relative = largest(failedVariables, ({ sizes }) => sizes.relative)
  const ofPeak = largest(failedVariables, ({ sizes, peak }) => sizes.absolute / peak)
  return relative > 1e-9 && relative > 1000 * ofPeak ? [['peakTolerance'], ...CHOICES] : CHOICES
}

/** Advises `up-to-sign` for variables whose sign is flipped as a whole, if that alone makes the output pass. */
export async function adviseOnSigns(
  statistics: ValueStatistics,
  rules: Rules,
  passes: Passes,
): Promise<string[]> {
  // With one value, the rule would simply stop checking its sign.
  if (statistics.failedVariables.some(({ count }) => count === 1)) return []
  const keys = [...new Set(statistics.failedVariables.map(({ identity }) => identity.field))]
  if (keys.length > MOST_SIGNS || !keys.every((key) => key !== undefined)) return []
  const entries = keys.map((key): [string, FieldRules] => {
    const own = rules.fields?.[key]
    return [key, { ...(own !== 'ignore' && own), upToSign: true }]
  })
  const fields = { ...rules.fields, ...Object.fromEntries(entries) }
  if (rules.unordered || !(await passesWith({ ...rules, fields }, passes))) return []
  const shown = keys.map((key) => `${/^\w+$/.test(key) ? key : quoted(key)}: { up-to-sign: true }`)
  return [`fields: { ${shown.join(', ')} }`]
}

/** Trial rules may not apply to this output, and that must not turn a failure into an error. */
async function passesWith(rules: Rules, passes: Passes): Promise<boolean> {
  try {
    return await passes(rules)
  } catch (error) {
    if (error instanceof UsageError) return false
    throw error
  }
}
