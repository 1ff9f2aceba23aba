import { counted, shorten } from '../../../base/display.js'
import { nanCause } from '../../causes/value-causes.js'
import type { Cause, Comparison } from '../../comparison.js'
import { masksThatEqualise } from '../../masks/masks.js'
import { causeBesideText, explainValues } from '../../statistics/value-findings.js'
import type { ValueStatistics } from '../../statistics/value-statistics.js'
import { unreadableCause } from '../unreadable-outcome.js'
import type { ArrayComparer } from './array-comparer.js'
import { longAxes } from './reorder.js'
import { isTransposed } from './transposition.js'
import type { VariableDifferences } from './variable-differences.js'
import { LONGEST_NAME, namesText, shapeText, typeText } from './variable-text.js'
import type { VariableVerdict } from './variable-verdicts.js'

type ArrayExplanation = Pick<Comparison, 'cause' | 'suggestion' | 'advice'>

/** Finds the cause of the failing variables, and the rules that would make them pass. */
export async function explainFailures(
  comparer: ArrayComparer,
  failures: readonly VariableVerdict[],
  statistics: ValueStatistics,
): Promise<ArrayExplanation> {
  const unreadable = failures.find((verdict) => verdict.kind === 'unreadable')
  if (unreadable) {
    return { cause: unreadableCause(unreadable.fault.side, unreadable.fault.reason, unreadable.entry.name) }
  }
  const transposedCause = await transpositionCause(comparer, failures)
  if (transposedCause) return { cause: transposedCause }
  const changes = describeChangedVariables(failures)
  if (changes) return { cause: { kind: 'variables-differ', message: changes } }

  const differing = failures.flatMap((verdict) => (verdict.kind === 'values' ? [verdict.differences] : []))
  const ofStrings = differing.filter(({ pair }) => !pair)
  if (ofStrings.length === differing.length) return explainByMasks(comparer, ofStrings)
  const fills = nanCause(statistics) ? undefined : fillCause(differing)
  if (fills) return { cause: fills }
  if (ofStrings.length > 0) return { cause: causeBesideText(statistics, ofStrings.length) }
  const explanation = await explainValues(statistics, comparer.rules, (rules) => comparer.passesUnder(rules))
  const { cause } = explanation
  if (cause?.kind === 'diverges' && differing.some(isSpatialField))
    return { ...explanation, cause: undefined }
  // The statistics see only the magnitude of a complex number, so a constant shift in them says nothing of the
  // number.
  const isComplex = differing.some(({ paired }) => paired.expected.type.startsWith('complex'))
  return cause?.kind === 'shifted' && isComplex ? { ...explanation, cause: undefined } : explanation
}

/** Whether a variable is a field in space. Its values are not stored in order of time, so they cannot "diverge". */
function isSpatialField({ paired: { expected } }: VariableDifferences): boolean {
  const [first, second] = longAxes(expected.shape)
  return (
    second !== undefined && !/^(t$|time|step|iter|frame)/i.test(expected.dimensions?.[first ?? 0] ?? 'time')
  )
}

/**
 * Describes missing and extra variables, and changed shapes and types, in one line. The line is empty if there
 * are none.
 */
export function describeChangedVariables(failures: readonly VariableVerdict[]): string {
  const ofKind = (kind: VariableVerdict['kind']): VariableVerdict[] =>
    failures.filter((verdict) => verdict.kind === kind)
  const subject = (some: readonly VariableVerdict[], one: string, many: string): string =>
    `${namesText(some.map(({ entry }) => entry.name))} ${some.length === 1 ? one : many}`
  const presence = (['missing', 'extra'] as const).map((kind) => {
    const some = ofKind(kind)
    return some.length > 0 && `${subject(some, 'is', 'are')} ${kind}`
  })
  const forms = (['shape', 'type'] as const).map((kind) => {
    const [some, describe] = [ofKind(kind), kind === 'shape' ? shapeText : typeText]
    const [first] = some
    if (!first || !('other' in first)) return false
    const change = `from ${describe(first.entry.variable)} to ${describe(first.other.variable)}`
    const which = some.length > 1 ? `, ${shorten(first.entry.name, LONGEST_NAME)}` : ''
    return `${subject(some, 'has', 'have')} changed ${kind}${which} ${change}`
  })
  return [...presence, ...forms].filter(Boolean).join('; ')
}

async function transpositionCause(
  comparer: ArrayComparer,
  failures: readonly VariableVerdict[],
): Promise<Cause | undefined> {
  for (const verdict of failures) {
    const mayBe = verdict.kind === 'shape' || (verdict.kind === 'values' && verdict.differences.failures > 1)
    if (!mayBe || !(await isTransposed(comparer, verdict.entry))) return undefined
  }
  const names = namesText(failures.map(({ entry }) => entry.name))
  return { kind: 'transposed', message: `${names} ${failures.length === 1 ? 'is' : 'are'} transposed` }
}

function fillCause(differing: readonly VariableDifferences[]): Cause | undefined {
  const changed = differing.filter(({ fillChanges }) => fillChanges > 0)
  if (changed.length === 0) return undefined
  const places = counted(
    changed.reduce((sum, { fillChanges }) => sum + fillChanges, 0),
    'place',
  )
  const names = namesText(changed.map(({ paired }) => paired.name))
  return { kind: 'fill-values', message: `a fill value stands against a number in ${places} of ${names}` }
}

async function explainByMasks(
  comparer: ArrayComparer,
  differing: readonly VariableDifferences[],
): Promise<ArrayExplanation> {
  const found = differing.flatMap(({ strings }) => strings.map((texts) => masksThatEqualise(...texts)))
  const needed = [...new Set(found.flatMap((masks) => masks ?? []))]
  const masks = [...new Set([...(comparer.rules.masks ?? []), ...needed])]
  if (found.includes(undefined) || !(await comparer.passesUnder({ ...comparer.rules, masks }))) return {}
  const names = namesText(differing.map(({ paired }) => paired.name))
  return {
    cause: { kind: 'timestamps', message: `only a ${needed.join(' or ')} differs, in ${names}` },
    advice: [`masks: [${needed.join(', ')}]`],
  }
}
