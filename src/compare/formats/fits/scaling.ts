import type { NumberArray } from '../../tolerance/arrays.js'
import { mapBlocks, withScale } from '../reading/packing.js'
import type { ValueType, Variable } from '../reading/variable.js'
import type { FitsHeader } from './header.js'

interface OtherSign {
  readonly offset: number
  readonly type: ValueType
  readonly shift: (block: NumberArray) => NumberArray
}

/** FITS stores only unsigned bytes and signed wider integers. These offsets mark data of the opposite signedness. */
const OTHER_SIGN: Readonly<Partial<Record<ValueType, OtherSign>>> = {
  uint8: { offset: -128, type: 'int8', shift: (block) => shifted(new Int8Array(block as Uint8Array)) },
  int16: { offset: 2 ** 15, type: 'uint16', shift: (block) => shifted(new Uint16Array(block as Int16Array)) },
  int32: { offset: 2 ** 31, type: 'uint32', shift: (block) => shifted(new Uint32Array(block as Int32Array)) },
  int64: {
    offset: 2 ** 63,
    type: 'uint64',
    shift: (block) => new BigUint64Array(block as BigInt64Array).map((value) => value ^ (1n << 63n)),
  },
}

type ScalingKeywords = Readonly<Record<'scale' | 'offset' | 'blank' | 'unit', string>>

export const OF_IMAGE: ScalingKeywords = { scale: 'BSCALE', offset: 'BZERO', blank: 'BLANK', unit: 'BUNIT' }

export function ofColumn(number: number): ScalingKeywords {
  return {
    scale: `TSCAL${number}`,
    offset: `TZERO${number}`,
    blank: `TNULL${number}`,
    unit: `TUNIT${number}`,
  }
}

/** Applies the header's scale, offset and blank value. A scale and offset that cannot be applied stay as attributes. */
export function withPhysicalValues(
  stored: Variable,
  header: FitsHeader,
  keywords: ScalingKeywords,
): Variable {
  const [blank, unit] = [header.peek(keywords.blank), header.peek(keywords.unit)]
  const hasBlank = typeof blank === 'bigint' && stored.type.includes('int')
  const fills = stored.fills ?? (hasBlank ? [stored.type === 'int64' ? blank : Number(blank)] : undefined)
  const variable = { ...stored, fills, unit: typeof unit === 'string' && unit !== '' ? unit : undefined }
  const result = applied(variable, header.peek(keywords.scale) ?? 1, header.peek(keywords.offset) ?? 0)
  if (!result) return variable
  header.take(keywords.scale)
  header.take(keywords.offset)
  return result
}

function applied(variable: Variable, scale: unknown, offset: unknown): Variable | undefined {
  if (![scale, offset].every((value) => typeof value === 'number' || typeof value === 'bigint'))
    return undefined
  const other = OTHER_SIGN[variable.type]
  if (Number(scale) === 1 && Number(offset) === 0) return variable
  if (
    other &&
    Number(scale) === 1 &&
    offset === (typeof offset === 'bigint' ? BigInt(other.offset) : other.offset)
  ) {
    const fills = variable.fills?.map((fill) =>
      typeof fill === 'bigint' ? fill + (1n << 63n) : fill + other.offset,
    )
    return { ...variable, type: other.type, fills, blocks: mapBlocks(variable, other.shift) }
  }
  if (!/^(uint8|int16|int32|float32|float64)$/.test(variable.type)) return undefined
  const result = withScale(variable, Number(scale), Number(offset))
  return result === variable ? undefined : result
}

/** Adds half the range of the type to each value, which is the same as flipping its highest bit. */
function shifted(values: Int8Array | Uint16Array | Uint32Array): NumberArray {
  const highest = 1 << (8 * values.BYTES_PER_ELEMENT - 1)
  for (let at = 0; at < values.length; at++) values[at] = (values[at] as number) ^ highest
  return values
}
