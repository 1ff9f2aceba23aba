import { endianness } from 'node:os'
import { isAnyArrayBuffer } from 'node:util/types'
import { loneSurrogateProblem } from '../../base/lone-surrogate.js'
import { UsageError } from '../../base/usage-error.js'
import { classOf, isRecord, kindOf } from '../../base/value-kind.js'
import type { Rules } from '../rules/rules.js'

/** Text, bytes, a typed array such as a `Float64Array`, or a value that JSON can hold. */
export type Value = string | number | boolean | null | object

/** The bytes that a file holding the value would have. */
interface ValueContent {
  readonly bytes: Uint8Array
  /** The format of `bytes`. Absent for a value that was already text or bytes. */
  readonly format?: 'npy' | 'json'
}

const NUMPY_TYPES: Readonly<Record<string, string>> = {
  Float16Array: 'f2',
  Float32Array: 'f4',
  Float64Array: 'f8',
  Int8Array: 'i1',
  Int16Array: 'i2',
  Int32Array: 'i4',
  BigInt64Array: 'i8',
  Uint8ClampedArray: 'u1',
  Uint16Array: 'u2',
  Uint32Array: 'u4',
  BigUint64Array: 'u8',
}

/**
 * Turns a value into the bytes of a file. They are a copy, as the caller may reuse its array while the comparison
 * runs. `subject` is what error messages call the value.
 */
export function valueContent(value: unknown, subject: string): ValueContent {
  if (typeof value === 'string') return { bytes: Buffer.from(value) }
  if (!isAnyArrayBuffer(value) && !ArrayBuffer.isView(value)) return jsonContent(value, subject)
  const bytes = bytesOf(value, subject)
  const type = NUMPY_TYPES[classOf(value)]
  return type === undefined ? { bytes: Buffer.from(bytes) } : { bytes: npyFile(type, bytes), format: 'npy' }
}

/** Like `valueContent`, for a value that is to be compared with `other`. */
export function contentBeside(value: unknown, other: unknown, subject: string): ValueContent {
  // As the text of a JSON file, the string "1" would equal the number 1.
  const isScalar = other === null || typeof other === 'number' || typeof other === 'boolean'
  if (typeof value === 'string' ? isScalar : classOf(value) in NUMPY_TYPES && Array.isArray(other))
    return jsonContent(value, subject)
  const problem = loneSurrogateProblem(value, subject)
  if (problem) throw new UsageError(problem)
  return valueContent(value, subject)
}

function bytesOf(value: ArrayBufferLike | ArrayBufferView, subject: string): Uint8Array {
  try {
    return ArrayBuffer.isView(value)
      ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
      : new Uint8Array(value)
  } catch {
    throw new UsageError(`${subject} has lost its memory, as after a transfer to a worker. Give a copy.`)
  }
}

/** Sets `as` to the format that the value was written in, unless the rules already say how to read it. */
export function rulesForValue(rules: Rules, format: ValueContent['format']): Rules {
  const isSettled = (rules.as ?? rules.raw ?? rules.filter ?? rules.checker) !== undefined
  return isSettled || format === undefined ? rules : { ...rules, as: format }
}

/** Version 1.0 of NumPy's format, whose header is padded to 128 bytes for an array of one dimension. */
function npyFile(type: string, data: Uint8Array): Uint8Array {
  const size = Number(type.slice(1))
  const order = size === 1 ? '|' : endianness() === 'LE' ? '<' : '>'
  const length = data.length / size
  const header = `{'descr': '${order}${type}', 'fortran_order': False, 'shape': (${length},), }`
  return Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header.padEnd(117)}\n`, 'latin1'), data])
}

/**
 * Refuses what JSON cannot hold. JSON.stringify writes NaN as null and a Map as {}, so different values would
 * compare equal.
 */
function jsonContent(whole: unknown, subject: string): ValueContent {
  const pointers = new Map<unknown, string>()
  function pointerTo(holder: object, key: string): string {
    const above = pointers.get(holder)
    return above === undefined ? '' : `${above}/${key}`
  }
  function checked(this: Record<string, unknown>, key: string, given: unknown): unknown {
    const value = ArrayBuffer.isView(given) && 'length' in given ? Array.from(given as Float64Array) : given
    if (value === undefined && pointers.has(this) && !Array.isArray(this)) return value
    // The `toJSON` of an invalid Date has already turned it into null.
    const kind = value === null && classOf(this[key]) === 'Date' ? 'an invalid Date' : unfitKind(value)
    if (kind === undefined) {
      if (typeof value === 'object') pointers.set(value, pointerTo(this, key))
      return value
    }
    const pointer = pointerTo(this, key)
    const found = pointer === '' ? `is ${kind}` : `holds ${kind} at ${JSON.stringify(pointer)}`
    const fix =
      classOf(value) === 'Promise' ? 'Await it first' : 'Give text, bytes, a typed array or a JSON value'
    throw new UsageError(`${subject} ${found}, which JSON cannot hold. ${fix}.`)
  }
  try {
    return { bytes: Buffer.from(`${JSON.stringify(whole, checked, 2)}\n`), format: 'json' }
  } catch (error) {
    if (error instanceof UsageError) throw error
    throw new UsageError(`${subject} cannot be written as JSON: ${String(error).split('\n')[0]}.`)
  }
}

/** Words for a value that JSON would lose all or part of. Undefined for a value that fits. */
function unfitKind(value: unknown): string | undefined {
  if (typeof value === 'number') return Number.isFinite(value) ? undefined : String(value)
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return undefined
  if (Array.isArray(value)) {
    // Names come after the indices.
    const last = Object.keys(value).at(-1)
    return last === undefined || /^\d+$/.test(last)
      ? undefined
      : `an array with the key ${JSON.stringify(last)}`
  }
  if (!isRecord(value)) return kindOf(value)
  // An instance of a class is refused, because it may have private state that JSON would leave out.
  const prototype = Object.getPrototypeOf(value)
  if (prototype !== null && Object.getPrototypeOf(prototype) !== null) return kindOf(value)
  const hasSymbol = Object.getOwnPropertySymbols(value).some((key) =>
    Object.prototype.propertyIsEnumerable.call(value, key),
  )
  return hasSymbol ? 'an object with a symbol as a key' : undefined
}
