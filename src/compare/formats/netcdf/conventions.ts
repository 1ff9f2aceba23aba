// This file applies what a variable's attributes say about its values, in NetCDF and in HDF5 files that use the same
// names.
import type { NumberArray } from '../../tolerance/arrays.js'
import { asUnsigned, withScale } from '../reading/packing.js'
import { type ValueBlock, type ValueType, type Variable, variableInMemory } from '../reading/variable.js'

/** The global attribute in which NetCDF tools log their commands, with the time. */
export const HISTORY = 'history'

export interface Attribute extends Variable {
  /** Undefined if the attribute cannot be read. */
  readonly values?: ValueBlock
}

const UNWRITTEN_FLOAT = 9.969209968386869e36

/**
 * What NetCDF stores where nothing was written. Bytes have no entry, because NetCDF's tools treat their default
 * as data.
 */
const DEFAULT_FILLS: Readonly<Partial<Record<ValueType, number | bigint>>> = {
  int16: -32767,
  int32: -2147483647,
  int64: -9223372036854775806n,
  uint16: 65535,
  uint32: 4294967295,
  uint64: 18446744073709551614n,
  float32: UNWRITTEN_FLOAT,
  float64: UNWRITTEN_FLOAT,
}

/** These attributes are compared exactly, because the smallest change to one alters what the values mean. */
const FILL_NAMES = ['_FillValue', 'missing_value']
const PACKING_NAMES = ['scale_factor', 'add_offset']

/** A unit such as "seconds since 1970-01-01" marks a date, for which a millionth of the number may be half an hour. */
const DATE_UNIT = /^\s*(\w+) since -?\d/

/** The seconds in each unit of a date. A unit that is not listed counts as a second. */
const SECONDS_IN_UNIT: readonly (readonly [RegExp, number])[] = [
  [/^(ns$|nano)/i, 1e-9],
  [/^(us$|micro)/i, 1e-6],
  [/^(ms|milli)/i, 1e-3],
  [/^min/i, 60],
  [/^h/i, 3600],
  [/^d/i, 86_400],
  [/^week/i, 7 * 86_400],
  [/^mon/i, 30 * 86_400],
  [/^(y|common_y)/i, 365 * 86_400],
]

export function textAttribute(name: string, text: string): Attribute {
  return { ...variableInMemory(name, text), values: [text] }
}

export function attributeText(attributes: readonly Attribute[], name: string): string | undefined {
  const [first] = attributes.find(({ path }) => path === name)?.values ?? []
  return typeof first === 'string' ? first : undefined
}

/** What NetCDF gives for a value that was never written. */
export function unwrittenValue(type: ValueType, attributes: readonly Attribute[]): number | bigint | string {
  const [declared] = attributes.find(({ path }) => path === '_FillValue')?.values ?? []
  if (type === 'string') return typeof declared === 'string' ? declared : ''
  const [stored] = declared === undefined || typeof declared === 'string' ? [] : [declared]
  const value = stored ?? DEFAULT_FILLS[type] ?? (type === 'int8' ? -127 : 255)
  return type.endsWith('int64') ? (asStored(value, type)[0] ?? 0n) : Number(value)
}

/** Adds the attributes, the unit and the fill values, and turns packed numbers into the values that they stand for. */
export function withConventions(
  stored: Variable,
  attributes: readonly Attribute[],
  isNetcdf: boolean,
): Variable {
  const numbersOf = (name: string): (number | bigint)[] => {
    const { type, values } = attributes.find(({ path }) => path === name) ?? {}
    return type === 'string' || !values ? [] : [...(values as NumberArray).slice(0, 16)]
  }
  const byDefault = isNetcdf && numbersOf('_FillValue').length === 0 ? DEFAULT_FILLS[stored.type] : undefined
  const fills = [...FILL_NAMES.flatMap(numbersOf), ...(byDefault === undefined ? [] : [byDefault])]
  const filled = { ...stored, fills: [...new Set(fills.flatMap((fill) => asStored(fill, stored.type)))] }
  const plain = attributeText(attributes, '_Unsigned') === 'true' ? asUnsigned(filled) : filled

  const [scale = 1, offset = 0] = PACKING_NAMES.map((name) => numbersOf(name)[0])
  const isPacked = plain.type.startsWith('float')
    ? Number(scale) !== 1 || Number(offset) !== 0
    : /^u?int(8|16|32)$/.test(plain.type) && PACKING_NAMES.some((name) => numbersOf(name).length > 0)
  const variable = isPacked ? withScale(plain, Number(scale), Number(offset)) : plain
  const unit = attributeText(attributes, 'units')
  const dateUnit = DATE_UNIT.exec(unit ?? '')?.[1]
  const exactNames = variable === plain ? [...FILL_NAMES, ...PACKING_NAMES] : FILL_NAMES
  return {
    ...variable,
    unit,
    isExact: variable.isExact || (variable.type.includes('int') && dateUnit !== undefined) || undefined,
    secondsPerDateUnit: dateUnit
      ? (SECONDS_IN_UNIT.find(([name]) => name.test(dateUnit))?.[1] ?? 1)
      : undefined,
    attributes: attributes.map((one) => (exactNames.includes(one.path) ? { ...one, isExact: true } : one)),
  }
}

/**
 * Converts a fill value to its variable's type, which `missing_value` often lacks. NaN is dropped, as it equals
 * no number.
 */
function asStored(fill: number | bigint, type: ValueType): (number | bigint)[] {
  if (type === 'string' || type.startsWith('complex') || Number.isNaN(fill)) return []
  if (type.endsWith('int64')) return Number.isInteger(Number(fill)) ? [BigInt(fill)] : []
  return [type === 'float32' ? Math.fround(Number(fill)) : Number(fill)]
}
