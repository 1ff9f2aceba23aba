import type { NumberArray } from '../../tolerance/arrays.js'
import { unsupported } from './unreadable.js'
import type { ValueBlock, ValueType, Variable } from './variable.js'

const UNSIGNED = { int8: Uint8Array, int16: Uint16Array, int32: Uint32Array } as const

/** Returns a replacement for a variable's `blocks` that passes each block through `change`. */
export function mapBlocks(
  { blocks }: Variable,
  change: (block: NumberArray) => ValueBlock,
): Variable['blocks'] {
  return async function* () {
    for await (const block of blocks()) yield change(block as NumberArray)
  }
}

/** Reads the bits of signed integers as unsigned ones. Any other variable stays as it is. */
export function asUnsigned(variable: Variable): Variable {
  if (!Object.hasOwn(UNSIGNED, variable.type)) return variable
  const Unsigned = UNSIGNED[variable.type as keyof typeof UNSIGNED]
  return {
    ...variable,
    type: `u${variable.type}` as ValueType,
    fills: [...new Unsigned((variable.fills ?? []).map(Number))],
    blocks: mapBlocks(variable, (block) => new Unsigned(block as Int32Array)),
  }
}

/**
 * Turns packed numbers into the values that they stand for, so that a tolerance is in their unit. The variable
 * is returned unchanged if the scale and offset would make different integers equal.
 */
export function withScale(variable: Variable, scale: number, offset: number): Variable {
  if (!Number.isFinite(scale * 2 ** 32) || !(Math.abs(scale) > Math.abs(offset) * 2 ** -50)) return variable
  const mayOverflow = variable.type.startsWith('float')
  return {
    ...variable,
    type: 'float64',
    typeName: `packed ${variable.type}`,
    fills: variable.fills?.map((fill) => Number(fill) * scale + offset),
    blocks: mapBlocks(variable, (block) => {
      const values = new Float64Array(block.length)
      for (let at = 0; at < values.length; at++) values[at] = Number(block[at]) * scale + offset
      if (mayOverflow) checkNoOverflow(block as Float64Array, values, variable.fills)
      return values
    }),
  }
}

/** Two different values would be equal if scaling made both of them infinite. */
function checkNoOverflow(stored: Float64Array, values: Float64Array, fills: Variable['fills'] = []): void {
  for (let at = 0; at < values.length; at++) {
    if (Number.isFinite(values[at]) || !Number.isFinite(stored[at])) continue
    if (!fills.includes(stored[at] as number))
      throw unsupported('a scaled value that is too large for a float64')
  }
}
