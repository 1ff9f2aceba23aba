import type { NumberArray } from '../../tolerance/arrays.js'
import { checkLimit, READ_LIMITS } from './limits.js'
import { corrupt, type Unreadable } from './unreadable.js'

type IntegerType = `${'int' | 'uint'}${8 | 16 | 32 | 64}`
export type NumberType = IntegerType | 'bool' | 'float16' | 'float32' | 'float64' | 'complex64' | 'complex128'
export type ValueType = NumberType | 'string'

/**
 * Some values of a variable, in the typed array of their type. A `bool` comes in a Uint8Array, a `float16`
 * in a Float32Array, and a complex number as two floats, its real part first.
 */
export type ValueBlock = NumberArray | readonly string[]

export type Stream<Item> = Iterable<Item> | AsyncIterable<Item>

/** An array of values with a name: a dataset, a column of a table, a member of a compound, or an attribute. */
export interface Variable {
  /** The variable's groups and name, joined by "/", with no leading "/". For an attribute, it is the name alone. */
  readonly path: string
  /** The length of each dimension. The list is empty for a single value. */
  readonly shape: readonly number[]
  /** The name of each dimension, where the format stores one. */
  readonly dimensions?: readonly (string | undefined)[]
  readonly type: ValueType
  /** A more exact name, such as "datetime64[ns]", which is shown and compared in place of `type`. */
  readonly typeName?: string
  /** The unit to show in messages. A change of unit is caught by comparing the attribute that gives it. */
  readonly unit?: string
  /** Set only for dates, which are stored as a count of some unit of time. */
  readonly secondsPerDateUnit?: number
  /** The values that mean "no data", as they appear in a block. A fill value never matches a number. */
  readonly fills?: readonly (number | bigint)[]
  /** Set for indices, codes and dates, which take a tolerance only from their own key in `fields`. */
  readonly isExact?: boolean
  /** Whether the first index varies fastest in the blocks, and not the last. */
  readonly isColumnMajor?: boolean
  readonly attributes?: readonly Variable[]
  /**
   * Yields all the values in order, in blocks of bounded size. A block is only valid until the next is asked
   * for. Callers may call this many times and may stop early. It may throw an `Unreadable`.
   */
  blocks(): Stream<ValueBlock>
}

/** How many values a shape holds. Throws an `Unreadable` for a shape that is absurd or past a limit. */
export function countOf(shape: readonly number[]): number {
  if (!shape.every((length) => Number.isInteger(length) && length >= 0)) {
    throw corrupt('a dimension has a length that is negative or no whole number')
  }
  checkLimit(shape.length, READ_LIMITS.dimensions, 'dimensions in a variable')
  const count = shape.includes(0) ? 0 : shape.reduce((product, length) => product * length, 1)
  checkLimit(count, READ_LIMITS.values, 'values in a variable')
  return count
}

/** Makes a variable or attribute from values that are already in memory. A string counts as a single value. */
export function variableInMemory(
  path: string,
  values: ValueBlock | string,
  about: Partial<Omit<Variable, 'path' | 'blocks'>> = {},
): Variable {
  const block = typeof values === 'string' ? [values] : values
  const count = about.type?.startsWith('complex') ? block.length / 2 : block.length
  return { path, shape: count === 1 ? [] : [count], type: typeOf(block), ...about, blocks: () => [block] }
}

/** Makes a variable that fails every comparison with this reason, unless `fields` ignores it. */
export function unreadableVariable(path: string, shape: readonly number[], reason: Unreadable): Variable {
  return {
    path,
    shape,
    type: 'string',
    typeName: 'unknown',
    blocks(): never {
      throw reason
    },
  }
}

function typeOf(block: ValueBlock): ValueType {
  if (Array.isArray(block)) return 'string'
  return block.constructor.name.replace(/^Big|Clamped|Array$/g, '').toLowerCase() as NumberType
}
