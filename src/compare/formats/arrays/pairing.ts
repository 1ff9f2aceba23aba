import type { ScopedBound } from '../../rules/scoped-bound.js'
import { rowMajor, sortedRows } from './reorder.js'
import { type Entry, nameOf, type Side } from './side.js'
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
  return [
    ...[...oracle.entries.values()].flatMap((entry) => {
      const other = output.entries.get(entry.name)
      return other ? [pairingOf(entry, other, keys)] : alone(entry, 'missing', oracle, output)
    }),
    ...[...output.entries.values()].flatMap((entry) =>
      oracle.entries.has(entry.name) ? [] : alone(entry, 'extra', output, oracle),
    ),
  ]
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
  const own = keys.rulesOf(entry)
  const isUnordered = typeof own === 'object' && own.unordered
  const isInOneOrder = !expected.isColumnMajor === !actual.isColumnMajor
  const arrange = isUnordered ? sortedRows : isInOneOrder ? undefined : rowMajor
  return {
    ...{ kind: 'paired', name: entry.name, entry, bound },
    expected: arrange?.(expected) ?? expected,
    actual: arrange?.(actual) ?? actual,
  }
}
