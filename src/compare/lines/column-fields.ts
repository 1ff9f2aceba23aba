import { boundOf } from '../numbers/bound.js'
import { Row } from '../numbers/row.js'
import type { Pace } from '../pace.js'
import type { Rules } from '../rules/rules.js'
import { unmatchedField } from '../rules/unmatched-field.js'
import { columnsOf } from './columns.js'
import { type LineSource, lengthOf } from './line.js'
import { scan } from './pair.js'

export type Fields = NonNullable<Rules['fields']>

/** The key of `fields` for a column: its name, else its number unless that names another column. */
export function fieldKey(fields: Fields, column: number, names: readonly string[] = []): string | undefined {
  const name = names[column - 1]
  if (name !== undefined && Object.hasOwn(fields, name)) return name
  return Object.hasOwn(fields, column) && !names.includes(String(column)) ? String(column) : undefined
}

/** Gives each number of the oracle the bound of its column. */
export function withColumnBounds(source: LineSource, fields: Fields): LineSource {
  const bounds = new Map(Object.entries(fields).map(([key, rules]) => [key, boundOf(rules)]))
  const row = new Row()
  return () => {
    const line = source()
    if (!line || (line.reading === 'cells' && !line.header)) return line
    const { numbers, names } = columnsOf(line, scan(line, row))
    line.bounds = numbers.map((column) => {
      const key = fieldKey(fields, column, names)
      const bound = key === undefined ? undefined : bounds.get(key)
      // A table has already emptied the cells to ignore. What is left stands in a ragged row.
      return bound?.ignored && line.reading === 'cells' ? undefined : bound
    })
    return line
  }
}

/** Reads the oracle until every key of `fields` has met a number. */
export async function checkColumnFields(oracle: LineSource, fields: Fields, pace: Pace): Promise<void> {
  const unmatched = new Set(Object.keys(fields))
  const known = new Set<string>()
  const row = new Row()
  for (let line = oracle(); line && unmatched.size > 0; line = oracle()) {
    const { numbers, names } = columnsOf(line, scan(line, row))
    for (const column of numbers) {
      const key = fieldKey(fields, column, names)
      if (key !== undefined) unmatched.delete(key)
      if (known.size < 100) known.add(names?.[column - 1] ?? String(column))
    }
    if (pace.due(lengthOf(line))) await pace.rest()
  }
  for (const key of unmatched) {
    const advice = key.startsWith('/')
      ? 'A JSON Pointer needs "as: json".'
      : 'Name a column of numbers, or use "as: table" for a column of text.'
    throw unmatchedField(key, [...known], advice)
  }
}
