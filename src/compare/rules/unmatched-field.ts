import { shorten, visibleLine } from '../../base/display.js'
import { nearest } from '../../base/nearest.js'
import { UsageError } from '../../base/usage-error.js'

/** The error for a key of `fields` that matches nothing. `known` lists the keys that would match. */
export function unmatchedField(key: string, known: readonly string[], advice: string): UsageError {
  const names = known.filter(Boolean).map(visibleLine)
  const guess = /^\d+$/.test(key) ? undefined : nearest(key, names.slice(0, 1000))
  const areNumbers = names.every((name) => /^\d+$/.test(name))
  const lead = areNumbers ? `numbers in ${names.length > 1 ? 'columns' : 'column'} ` : ''
  const listed =
    names.length > 0 ? `The oracle has ${lead}${shorten(names.slice(0, 100).join(', '), 200)}. ` : ''
  const fix = guess && guess !== key ? `Did you mean "${guess}"?` : `${listed}${advice}`
  return new UsageError(`"${visibleLine(key)}" in "fields" matches nothing. ${fix}`)
}
