import type { ScopedBound } from '../../rules/scoped-bound.js'
import type { Variable } from '../reading/variable.js'
import { rowMajor } from './reorder.js'
import type { VariablePair } from './stored-pair.js'
import { sortedRows } from './unordered-rows.js'
import type { VariableFields } from './variable-fields.js'
import { type NamedVariable, type VariableList, variableName } from './variable-list.js'

/**
 * Whether a variable has a partner on the other side that it can be compared with. No values are read to decide
 * this.
 */
export type VariableMatch =
  | { readonly kind: 'ignored' | 'missing' | 'extra'; readonly entry: NamedVariable }
  | { readonly kind: 'type' | 'shape'; readonly entry: NamedVariable; readonly other: NamedVariable }
  | PairedVariables

export interface PairedVariables extends VariablePair {
  readonly kind: 'paired'
  readonly entry: NamedVariable
  readonly bound: ScopedBound
}

/** Matches the variables of two sides by name. The oracle's come first, and then those that only the output has. */
export function matchVariables(
  oracle: VariableList,
  output: VariableList,
  keys: VariableFields,
): VariableMatch[] {
  // The attributes of a missing or extra variable are not reported separately.
  const unmatched = (
    entry: NamedVariable,
    kind: 'missing' | 'extra',
    own: VariableList,
    other: VariableList,
  ): VariableMatch[] => {
    const owner = variableName(entry.path)
    if (entry.attribute !== undefined && own.entries.has(owner) && !other.entries.has(owner)) return []
    return [{ kind: keys.boundOf(entry).ignored ? 'ignored' : kind, entry }]
  }
  const matches = [
    ...[...oracle.entries.values()].flatMap((entry) => {
      const other = output.entries.get(entry.name)
      return other ? [matchOf(entry, other, keys)] : unmatched(entry, 'missing', oracle, output)
    }),
    ...[...output.entries.values()].flatMap((entry) =>
      oracle.entries.has(entry.name) ? [] : unmatched(entry, 'extra', output, oracle),
    ),
  ]
  const sorted = new Map(unorderedTables(matches, keys).flatMap(sortedTable))
  return matches.map((match) => sorted.get(match) ?? match)
}

/**
 * Groups the variables that `unordered` sorts together: the equally long members of a table or group, or one
 * variable.
 */
function unorderedTables(matches: readonly VariableMatch[], keys: VariableFields): PairedVariables[][] {
  const tables = new Map<string, PairedVariables[]>()
  for (const match of matches) {
    const own = keys.rulesOf(match.entry)
    if (match.kind !== 'paired' || typeof own !== 'object' || !own.unordered) continue
    const name = `${match.expected.shape[0]} ${keys.matchedName(match.entry)}`
    const table = tables.get(name) ?? []
    table.push(match)
    tables.set(name, table)
  }
  return [...tables.values()]
}

function sortedTable(columns: readonly PairedVariables[]): [VariableMatch, PairedVariables][] {
  const expected = sortedRows(columns.map((column) => column.expected))
  const actual = sortedRows(columns.map((column) => column.actual))
  return columns.map((column, at) => [
    column,
    { ...column, expected: expected[at] as Variable, actual: actual[at] as Variable },
  ])
}

function matchOf(entry: NamedVariable, other: NamedVariable, keys: VariableFields): VariableMatch {
  const [expected, actual] = [entry.variable, other.variable]
  const bound = keys.boundOf(entry)
  if (bound.ignored) return { kind: 'ignored', entry }
  if (expected.type !== actual.type || expected.typeName !== actual.typeName)
    return { kind: 'type', entry, other }
  const isRenamed = (name: string | undefined, axis: number): boolean =>
    Boolean(name && actual.dimensions?.[axis] && name !== actual.dimensions[axis])
  if (String(expected.shape) !== String(actual.shape) || expected.dimensions?.some(isRenamed)) {
    return { kind: 'shape', entry, other }
  }
  const isInOneOrder = !expected.isColumnMajor === !actual.isColumnMajor
  const arrange = isInOneOrder ? undefined : rowMajor
  return {
    ...{ kind: 'paired', name: entry.name, entry, bound },
    expected: arrange?.(expected) ?? expected,
    actual: arrange?.(actual) ?? actual,
  }
}
