// NetCDF-4 stores only the records that were written to a variable. The rest are filled in here, so that the file
// matches its classic form.

import { type Attribute, unwrittenValue } from '../netcdf/conventions.js'
import { CHUNK_BYTES } from '../reading/byte-source.js'
import { bytesOfType, decodeNumbers } from '../reading/decode.js'
import { countOf, type ValueBlock, type ValueType, type Variable } from '../reading/variable.js'
import { firstDimension, isBareDimension } from './netcdf4.js'
import type { Hdf5Dataset } from './objects.js'
import { CLASSES } from './scalars.js'

const PLAIN_CLASSES: readonly number[] = [CLASSES.integer, CLASSES.float, CLASSES.string]
const BLOCK_LENGTH = CHUNK_BYTES / 8

/** Returns the number of records for each dataset of a plain type whose first dimension is unlimited. */
export function recordCounts(
  datasets: Iterable<Hdf5Dataset>,
  attributesByPath: ReadonlyMap<string, readonly Attribute[]>,
): Map<string, number> {
  const [lengths, dimensions] = [new Map<string, number>(), new Map<string, string>()]
  for (const { path, metadata } of datasets) {
    const attributes = attributesByPath.get(path) ?? []
    const dimension = firstDimension(path, attributes)
    const isUnlimited = (metadata.maxshape?.[0] ?? 0) > Number.MAX_SAFE_INTEGER
    if (dimension === undefined || !isUnlimited || isBareDimension(attributes)) continue
    lengths.set(dimension, Math.max(lengths.get(dimension) ?? 0, metadata.shape?.[0] ?? 0))
    if (PLAIN_CLASSES.includes(metadata.type)) dimensions.set(path, dimension)
  }
  return new Map([...dimensions].map(([path, dimension]) => [path, lengths.get(dimension) ?? 0]))
}

export function withAllRecords(
  variable: Variable,
  records: number | undefined,
  attributes: readonly Attribute[],
): Variable {
  const [written, ...inner] = variable.shape
  if (records === undefined || written === undefined || written >= records) return variable
  const { type, blocks } = variable
  return {
    ...variable,
    shape: [records, ...inner],
    async *blocks(): AsyncGenerator<ValueBlock, void> {
      yield* blocks()
      for (let left = countOf([records - written, ...inner]); left > 0; left -= BLOCK_LENGTH) {
        yield filledBlock(type, Math.min(left, BLOCK_LENGTH), unwrittenValue(type, attributes))
      }
    },
  }
}

function filledBlock(type: ValueType, length: number, value: number | bigint | string): ValueBlock {
  if (type === 'string') return Array<string>(length).fill(String(value))
  return decodeNumbers(Buffer.alloc(length * bytesOfType(type)), type, 'little').fill(value as never)
}
