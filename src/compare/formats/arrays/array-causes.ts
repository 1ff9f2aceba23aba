import { counted, shorten } from '../../../base/display.js'
import { nanCause } from '../../causes/value-causes.js'
import type { Cause, Comparison } from '../../comparison.js'
import { masksThatEqualise } from '../../masks/masks.js'
import { causeBesideText, explainValues } from '../../statistics/value-findings.js'
import type { ValueStatistics } from '../../statistics/value-statistics.js'
import type { ArrayJudge } from './array-judge.js'
import type { Finding } from './findings.js'
import { longAxes } from './reorder.js'
import type { Tally } from './tally.js'
import { isTransposed } from './transposition.js'
import { unreadableCause } from './unreadable-outcome.js'
import { LONGEST_NAME, namesText, shapeText, typeText } from './wording.js'

type Verdict = Pick<Comparison, 'cause' | 'suggestion' | 'advice'>

/** What accounts for the `failures`, and the rules that would pass them. */
export async function explainFailures(
  judge: ArrayJudge,
  failures: readonly Finding[],
  statistics: ValueStatistics,
): Promise<Verdict> {
  const unreadable = failures.find((finding) => finding.kind === 'unreadable')
  if (unreadable) {
    return { cause: unreadableCause(unreadable.fault.side, unreadable.fault.reason, unreadable.entry.name) }
  }
  const turned = await transposition(judge, failures)
  if (turned) return { cause: turned }
  const changes = changesOfForm(failures)
  if (changes) return { cause: { kind: 'variables-differ', message: changes } }

  const tallies = failures.flatMap((finding) => (finding.kind === 'values' ? [finding.tally] : []))
  const ofStrings = tallies.filter(({ pair }) => !pair)
  if (ofStrings.length === tallies.length) return maskable(judge, ofStrings)
  const fills = nanCause(statistics) ? undefined : fillCause(tallies)
  if (fills) return { cause: fills }
  if (ofStrings.length > 0) return { cause: causeBesideText(statistics, ofStrings.length) }
  const verdict = await explainValues(statistics, judge.rules, (rules) => judge.passesUnder(rules))
  const { cause } = verdict
  if (cause?.kind === 'diverges' && tallies.some(isSpatialField)) return { ...verdict, cause: undefined }
  // The statistics see only the magnitude of a complex number, and a shift of that is no shift of the number.
  const isComplex = tallies.some(({ paired }) => paired.expected.type.startsWith('complex'))
  return cause?.kind === 'shifted' && isComplex ? { ...verdict, cause: undefined } : verdict
}

/** The order in which such values are stored is no order in time. */
function isSpatialField({ paired: { expected } }: Tally): boolean {
  const [first, second] = longAxes(expected.shape)
  return (
    second !== undefined && !/^(t$|time|step|iter|frame)/i.test(expected.dimensions?.[first ?? 0] ?? 'time')
  )
}

/** Missing and extra variables, and those of another shape or type, in one line. Empty if there are none. */
export function changesOfForm(failures: readonly Finding[]): string {
  const ofKind = (kind: Finding['kind']): Finding[] => failures.filter((finding) => finding.kind === kind)
  const subject = (some: readonly Finding[], one: string, many: string): string =>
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

async function transposition(judge: ArrayJudge, failures: readonly Finding[]): Promise<Cause | undefined> {
  for (const finding of failures) {
    const mayBe = finding.kind === 'shape' || (finding.kind === 'values' && finding.tally.failures > 1)
    if (!mayBe || !(await isTransposed(judge, finding.entry))) return undefined
  }
  const names = namesText(failures.map(({ entry }) => entry.name))
  return { kind: 'transposed', message: `${names} ${failures.length === 1 ? 'is' : 'are'} transposed` }
}

function fillCause(tallies: readonly Tally[]): Cause | undefined {
  const changed = tallies.filter(({ fillChanges }) => fillChanges > 0)
  if (changed.length === 0) return undefined
  const places = counted(
    changed.reduce((sum, { fillChanges }) => sum + fillChanges, 0),
    'place',
  )
  const names = namesText(changed.map(({ paired }) => paired.name))
  return { kind: 'fill-values', message: `a fill value stands against a number in ${places} of ${names}` }
}

async function maskable(judge: ArrayJudge, tallies: readonly Tally[]): Promise<Verdict> {
  const found = tallies.flatMap(({ strings }) => strings.map((texts) => masksThatEqualise(...texts)))
  const needed = [...new Set(found.flatMap((masks) => masks ?? []))]
  const masks = [...new Set([...(judge.rules.masks ?? []), ...needed])]
  if (found.includes(undefined) || !(await judge.passesUnder({ ...judge.rules, masks }))) return {}
  const names = namesText(tallies.map(({ paired }) => paired.name))
  return {
    cause: { kind: 'timestamps', message: `only a ${needed.join(' or ')} differs, in ${names}` },
    advice: [`masks: [${needed.join(', ')}]`],
  }
}
