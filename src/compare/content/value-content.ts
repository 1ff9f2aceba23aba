import { endianness } from 'node:os'
import { isAnyArrayBuffer } from 'node:util/types'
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
  Int16Array: 'i2',
  Int32Array: 'i4',
  BigInt64Array: 'i8',
  Uint16Array: 'u2',
  Uint32Array: 'u4',
  BigUint64Array: 'u8',
}

/** Turns a value into the bytes of a file. `subject` is what error messages call the value. */
export function valueContent(value: unknown, subject: string): ValueContent {
  if (typeof value === 'string') return { bytes: Buffer.from(value) }
  if (isAnyArrayBuffer(value)) return { bytes: Buffer.from(value) }
  if (!ArrayBuffer.isView(value)) return { bytes: Buffer.from(jsonText(value, subject)), format: 'json' }
  const bytes = Buffer.from(value.buffer, value.byteOffset, value.byteLength)
  const type = NUMPY_TYPES[classOf(value)]
  return type === undefined ? { bytes } : { bytes: npyFile(type, bytes), format: 'npy' }
}

/** Sets `as` to the format that the value was written in, unless the rules already say how to read it. */
export function rulesForValue(rules: Rules, format: ValueContent['format']): Rules {
  const isSettled = (rules.as ?? rules.raw ?? rules.filter ?? rules.checker) !== undefined
  return isSettled || format === undefined ? rules : { ...rules, as: format }
}

/** Version 1.0 of NumPy's format, whose header is padded to 128 bytes for an array of one dimension. */
function npyFile(type: string, data: Uint8Array): Uint8Array {
  const order = endianness() === 'LE' ? '<' : '>'
  const length = data.length / Number(type.slice(1))
  const header = `{'descr': '${order}${type}', 'fortran_order': False, 'shape': (${length},), }`
  return Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header.padEnd(117)}\n`, 'latin1'), data])
}

/**
 * Refuses what JSON cannot hold. JSON.stringify writes NaN as null and a Map as {}, so different values would
 * compare equal.
 */
function jsonText(whole: unknown, subject: string): string {
  function checked(this: unknown, key: string, value: unknown): unknown {
    if (ArrayBuffer.isView(value) && 'length' in value) return Array.from(value as Float64Array)
    const isAbsentKey = value === undefined && key !== '' && !Array.isArray(this)
    if (isAbsentKey || fitsJson(value)) return value
    const kind = typeof value === 'number' ? String(value) : kindOf(value)
    const found = key === '' ? `is ${kind}` : `holds ${kind} at ${JSON.stringify(key)}`
    const fix =
      classOf(value) === 'Promise' ? 'Await it first' : 'Give text, bytes, a typed array or a JSON value'
    throw new UsageError(`${subject} ${found}, which JSON cannot hold. ${fix}.`)
  }
  try {
    return `${JSON.stringify(whole, checked, 2)}\n`
  } catch (error) {
    if (error instanceof UsageError) throw error
    throw new UsageError(`${subject} cannot be written as JSON: ${String(error).split('\n')[0]}.`)
  }
}

function fitsJson(value: unknown): boolean {
  if (typeof value === 'number') return Number.isFinite(value)
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return true
  if (!isRecord(value)) return Array.isArray(value)
  // An instance of a class is refused, because it may have private state that JSON would leave out.
  const prototype = Object.getPrototypeOf(value)
  return prototype === null || Object.getPrototypeOf(prototype) === null
}
