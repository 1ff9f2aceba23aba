import {
  type Movement,
  type NumberColumn,
  type Rules,
  type Section,
  type Tolerances,
  userPattern,
} from '../../../compare/index.js'
import { loosePattern, patternsStarting } from '../line-pattern.js'

const ONLY_NUMBERS = '^[-+.,;\\deED\\s]+$'

/** The values that one rule would apply to. With neither `field` nor `section`, it applies to all of them. */
export interface RuleScope {
  readonly field?: string
  readonly section?: Section
  /** The tolerances that apply there now. */
  readonly present: Tolerances
  readonly columns: readonly NumberColumn[]
}

/** The narrowest scope that a rule can name around a moving number. */
export function scopeAround(
  { column, bound }: Movement,
  all: readonly NumberColumn[],
  moving: ReadonlySet<NumberColumn>,
  rules: Rules,
): RuleScope {
  const ofField = bound.field === undefined ? undefined : rules.fields?.[bound.field]
  if (typeof ofField === 'object') return { field: bound.field, present: ofField, columns: [column] }
  const present = bound.section ?? rules
  const field = fieldOf(column, all, rules)
  const inField = all.filter(
    (other) => other === column || other.name === field || String(other.position) === field,
  )
  // In a table of names and values, one column holds many quantities, so a rule for the row is narrower.
  const isByRow =
    !column.line.isJson &&
    /\p{L}/u.test(column.siblings[0]?.label ?? '') &&
    inField.filter((other) => !moving.has(other)).length >= column.siblings.length
  if (field !== undefined && !isByRow) return { field, present, columns: inField }
  if (bound.section) {
    const { match, from, to } = bound.section
    return { section: match === undefined ? { from, to } : { match }, present, columns: column.siblings }
  }
  if (column.line.isJson) return { present, columns: all }
  const [narrowest] = patternsFor(column)
    .map((match) => {
      const pattern = userPattern(match)
      return { section: { match }, present, columns: all.filter(({ line }) => pattern.test(line.text)) }
    })
    .filter(({ columns }) => columns.includes(column))
    .sort((a, b) => a.columns.length - b.columns.length)
  return narrowest ?? { present, columns: all }
}

function fieldOf(
  { line, name, position, siblings }: NumberColumn,
  all: readonly NumberColumn[],
  rules: Rules,
): string | undefined {
  if (line.isJson) return rules.unordered ? undefined : line.jsonField
  // A key of digits would be taken for the number of a column, and one with a star for a glob.
  if (name !== undefined && /\p{L}/u.test(name) && !/[*?]|^\//.test(name)) return name
  const isOneTable = all.length === siblings.length && !siblings.some(({ label }) => /\p{L}/u.test(label))
  return line.isTableRow || isOneTable ? String(position) : undefined
}

function patternsFor({ siblings, line }: NumberColumn): string[] {
  const [first, ...later] = siblings.map(({ label }) => label)
  if (/\p{L}/u.test(first ?? '')) {
    const label = line.isTableRow ? /^\D*/.exec(line.text)?.[0].replace(/[-+.]+$/, '') : first
    return patternsStarting(label ?? '')
  }
  const tail = /[^\d]*$/.exec(line.text)?.[0] ?? ''
  const words = [...later, tail].filter((text) => /\p{L}/u.test(text))
  return words.length > 0 ? words.map((text) => loosePattern(text.trim())) : [ONLY_NUMBERS]
}
