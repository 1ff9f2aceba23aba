import { shorten } from '../../../base/display.js'
import type { Variable } from '../reading/variable.js'
import { indicesOf } from './reorder.js'

export const LONGEST_NAME = 120

/** Writes indices as "time=2, lat=3", or as "2, 3" where the dimensions have no names. */
export function indicesText({ dimensions }: Variable, indices: readonly (number | string)[]): string {
  return indices.map((index, axis) => labelled(dimensions?.[axis], index)).join(', ')
}

/** Writes a subscript such as "[time=2, lat=3]". It is empty for a variable with a single value. */
export function subscriptOf(variable: Variable, position: number): string {
  return variable.shape.length === 0 ? '' : `[${indicesText(variable, indicesOf(variable, position))}]`
}

/** Writes a shape as "6 × 8" or "time=6 × lat=8". */
export function shapeText({ shape, dimensions }: Variable): string {
  return shape.map((length, axis) => labelled(dimensions?.[axis], length)).join(' × ') || 'scalar'
}

function labelled(dimension: string | undefined, amount: number | string): string {
  return dimension ? `${shorten(dimension, 30)}=${amount}` : String(amount)
}

export function typeText({ type, typeName }: Variable): string {
  return shorten(typeName ?? type, LONGEST_NAME)
}

/** Writes a number with the fewest digits that tell it apart from its neighbours in its type. */
export function numberText(value: number | bigint, { type }: Variable): string {
  if (type === 'bool' && (value === 0 || value === 1)) return String(value === 1)
  const isSingle = type === 'float32' || type === 'float16' || type === 'complex64'
  for (let digits = 1; isSingle && typeof value === 'number' && digits <= 9; digits++) {
    const short = Number(value.toPrecision(digits))
    if (Math.fround(short) === value) return String(short)
  }
  return String(value)
}

export function complexText(real: number, imaginary: number, variable: Variable): string {
  return `${numberText(real, variable)}${imaginary < 0 ? '-' : '+'}${numberText(Math.abs(imaginary), variable)}i`
}

/** Writes names as "a", "a and b", or "a, b, c and 4 more". */
export function namesText(names: readonly string[]): string {
  const shown = names.map((name) => shorten(name, LONGEST_NAME))
  const parts = shown.length > 4 ? [...shown.slice(0, 3), `${shown.length - 3} more`] : shown
  return parts.length > 1 ? `${parts.slice(0, -1).join(', ')} and ${parts.at(-1)}` : parts.join('')
}

/** Shortens two strings to the part around their first difference. */
export function aroundDifference(expected: string, actual: string): [string, string] {
  let at = 0
  while (at < expected.length && expected[at] === actual[at]) at++
  const from = at > 60 ? at - 30 : 0
  const cut = (text: string): string => shorten(from > 0 ? `…${text.slice(from)}` : text, 100)
  return [cut(expected), cut(actual)]
}
