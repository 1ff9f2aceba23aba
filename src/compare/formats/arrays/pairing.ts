import type { ScopedBound } from '../../rules/scoped-bound.js'
import type { Variable } from './reading/variable.js'
import { rowMajor } from './reorder.js'
import { type Entry, nameOf, type Side } from './side.js'
import { sortedRows } from './sorted-rows.js'
import type { Partners } from './stored-pair.js'
import type { VariableKeys } from './variable-keys.js'

/** How a name of either side stands, before any value is read. */
export type Pairing =
  | { readonly kind: 'ignored' | 'missing' | 'extra'; readonly entry: Entry }
  | { readonly kind: 'type' | 'shape'; readonly entry: Entry; readonly other: Entry }
  | Paired

export interface Paired extends Partners {
  readonly kind: 'paired'
  readonly entry: Entry
  readonly bound: ScopedBound
}

/** In the oracle's order, and then what only the output has. */
export function pairUp(oracle: Side, output: Side, keys: VariableKeys): Pairing[] {
  // The attributes of a variable come and go with it, and need no mention of their own.
  const alone = (entry: Entry, kind: 'missing' | 'extra', own: Side, other: Side): Pairing[] => {
    const owner = nameOf(entry.path)
    if (entry.attribute !== undefined && own.entries.has(owner) && !other.entries.has(owner)) return []
    return [{ kind: keys.boundOf(entry).ignored ? 'ignored' : kind, entry }]
  }
  const pairings = [
    ...[...oracle.entries.values()].flatMap((entry) => {
      const other = output.entries.get(entry.name)
      return other ? [pairingOf(entry, other, keys)] : alone(entry, 'missing', oracle, output)
    }),
    ...[...output.entries.values()].flatMap((entry) =>
      oracle.entries.has(entry.name) ? [] : alone(entry, 'extra', output, oracle),
    ),
  ]
  const sorted = new Map(unorderedTables(pairings, keys).flatMap(sortedTable))
  return pairings.map((pairing) => sorted.get(pairing) ?? pairing)
}

/** What is sorted together: a variable alone, or the equally long members of a table or group that a key names. */
function unorderedTables(pairings: readonly Pairing[], keys: VariableKeys): Paired[][] {
  const tables = new Map<string, Paired[]>()
  for (const pairing of pairings) {
    const own = keys.rulesOf(pairing.entry)
    if (pairing.kind !== 'paired' || typeof own !== 'object' || !own.unordered) continue
    const name = `${pairing.expected.shape[0]} ${keys.namedBy(pairing.entry)}`
    const table = tables.get(name) ?? []
    table.push(pairing)
    tables.set(name, table)
  }
  return [...tables.values()]
}

function sortedTable(columns: readonly Paired[]): [Pairing, Paired][] {
  const expected = sortedRows(columns.map((column) => column.expected))
  const actual = sortedRows(columns.map((column) => column.actual))
  return columns.map((column, at) => [
    column,
    { ...column, expected: expected[at] as Variable, actual: actual[at] as Variable },
  ])
}

function pairingOf(entry: Entry, other: Entry, keys: VariableKeys): Pairing {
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
