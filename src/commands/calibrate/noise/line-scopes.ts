import { decode, type Line } from '../../../compare/lines/line.js'
import type { Rules, Section, Tolerances } from '../../../compare/rules/rules.js'
import { userPattern } from '../../../compare/rules/user-pattern.js'
import { loosePattern, patternsStarting } from '../line-pattern.js'
import type { Column, Movement } from './survey.js'

const ONLY_NUMBERS = '^[-+.,;\\deED\\s]+$'

/** The values that one rule would reach. With neither key, it is all of them. */
export interface RuleScope {
  readonly field?: string
  readonly section?: Section
  /** The tolerances that apply there now. */
  readonly present: Tolerances
  readonly columns: readonly Column[]
}

/** The narrowest scope that a rule can name around a moving number. */
export function scopeAround(
  { column, bound }: Movement,
  all: readonly Column[],
  moving: ReadonlySet<Column>,
  rules: Rules,
): RuleScope {
  const ofField = bound.field === undefined ? undefined : rules.fields?.[bound.field]
  if (typeof ofField === 'object') return { field: bound.field, present: ofField, columns: [column] }
  const present = bound.section ?? rules
  const field = fieldOf(column, all, rules)
  const inField = all.filter(
    (other) => other === column || other.name === field || String(other.position) === field,
  )
  // In a table of names and values, one column holds many quantities, and the name of the row is narrower.
  const isByRow =
    column.line.reading !== 'json' &&
    /\p{L}/u.test(column.siblings[0]?.label ?? '') &&
    inField.filter((other) => !moving.has(other)).length >= column.siblings.length
  if (field !== undefined && !isByRow) return { field, present, columns: inField }
  if (bound.section) {
    const { match, from, to } = bound.section
    return { section: match === undefined ? { from, to } : { match }, present, columns: column.siblings }
  }
  if (column.line.reading === 'json') return { present, columns: all }
  const [narrowest] = patternsFor(column)
    .map((match) => {
      const pattern = userPattern(match)
      return { section: { match }, present, columns: all.filter(({ line }) => pattern.test(rawText(line))) }
    })
    .filter(({ columns }) => columns.includes(column))
    .sort((a, b) => a.columns.length - b.columns.length)
  return narrowest ?? { present, columns: all }
}

function fieldOf(
  { line, name, position, siblings }: Column,
  all: readonly Column[],
  rules: Rules,
): string | undefined {
  if (line.reading === 'json') return rules.unordered ? undefined : pointerOf(line)
  // A key of digits would be taken for the number of a column, and one with a star for a glob.
  if (name !== undefined && /\p{L}/u.test(name) && !/[*?]|^\//.test(name)) return name
  const isOneTable = all.length === siblings.length && !siblings.some(({ label }) => /\p{L}/u.test(label))
  return line.reading === 'cells' || isOneTable ? String(position) : undefined
}

/** The pointer of a JSON value, with a star for the index in the outermost array. */
export function pointerOf(line: Line): string | undefined {
  const quoted = /^"(?:[^"\\]|\\.)*"/.exec(decode(line).text)?.[0]
  return (quoted && JSON.parse(quoted).replace(/\/\d+(?=\/|$)/g, '/*')) || undefined
}

function patternsFor({ siblings, line }: Column): string[] {
  const [first, ...later] = siblings.map(({ label }) => label)
  if (/\p{L}/u.test(first ?? '')) {
    const label = line.reading === 'cells' ? /^\D*/.exec(rawText(line))?.[0].replace(/[-+.]+$/, '') : first
    return patternsStarting(label ?? '')
  }
  const tail = /[^\d]*$/.exec(rawText(line))?.[0] ?? ''
  const words = [...later, tail].filter((text) => /\p{L}/u.test(text))
  return words.length > 0 ? words.map((text) => loosePattern(text.trim())) : [ONLY_NUMBERS]
}

function rawText(line: Line): string {
  return decode(line.original ?? line).text
}
