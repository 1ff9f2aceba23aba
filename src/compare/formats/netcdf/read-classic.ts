import { type ByteSource, CHUNK_BYTES } from '../reading/byte-source.js'
import { numberBlocks, stringBlocks } from '../reading/decode.js'
import type { ArrayFile } from '../reading/reader.js'
import { type Chunks, memberBytes } from '../reading/streams.js'
import { corrupt } from '../reading/unreadable.js'
import { countOf, type Variable } from '../reading/variable.js'
import { type DeclaredVariable, padded, readHeader, sizeOfType } from './classic-header.js'
import { HISTORY, withConventions } from './conventions.js'

/** Skipping fewer bytes than this is slower than reading them. */
const WORTH_SKIPPING = 4096

export function readClassicNetcdf(source: ByteSource): ArrayFile {
  const header = readHeader(source)
  if (header.variables.some(({ start }) => start < header.end))
    throw corrupt('a variable starts within its header')
  const inRecords = header.variables.filter(isInRecords)
  // A record holds one slice of each variable that has records. Slices are padded, unless there is only one such
  // variable.
  const recordBytes = inRecords
    .map(sliceBytes)
    .reduce((sum, bytes) => sum + (inRecords.length > 1 ? padded(bytes) : bytes), 0)
  const firstRecord = inRecords.reduce((first, { start }) => Math.min(first, start), source.size)
  const records = header.records ?? Math.ceil((source.size - firstRecord) / (recordBytes || 1))

  const variables = header.variables.map((declared) => {
    const [slices, length] = [isInRecords(declared) ? records : 1, sliceBytes(declared)]
    const shape = declared.dimensions.map((dimension) => dimension.length || records)
    if (countOf(shape) > 0) source.require(declared.start, (slices - 1) * recordBytes + length)
    const bytes = (): Chunks => slicesOf(source, declared.start, length, slices, recordBytes)
    return withConventions(variableOf(declared, shape, bytes), declared.attributes, true)
  })
  const attributes = header.attributes.filter(({ path }) => path !== HISTORY)
  const bookkeeping = attributes.length < header.attributes.length ? [`@${HISTORY}`] : []
  return { variables, groups: [{ path: '', attributes }], bookkeeping }
}

function isInRecords({ dimensions }: DeclaredVariable): boolean {
  return dimensions[0]?.length === 0
}

/** The bytes of a variable in one record, or all of them if it is not in the records. */
function sliceBytes({ dimensions, type }: DeclaredVariable): number {
  return countOf(dimensions.map(({ length }) => length || 1)) * sizeOfType(type)
}

function variableOf(
  { name, type, ...declared }: DeclaredVariable,
  shape: number[],
  bytes: () => Chunks,
): Variable {
  const dimensions = declared.dimensions.map((dimension) => dimension.name)
  if (type !== 'char')
    return { path: name, shape, dimensions, type, blocks: () => numberBlocks(bytes(), type, 'big') }
  // Characters form strings along their last dimension.
  const width = shape.at(-1) ?? 1
  return {
    ...{ path: name, shape: shape.slice(0, -1), dimensions: dimensions.slice(0, -1), type: 'string' },
    blocks: () => (width === 0 ? [['']] : stringBlocks(bytes(), width)),
  }
}

function slicesOf(source: ByteSource, start: number, length: number, slices: number, stride: number): Chunks {
  if (slices === 0) return []
  const span = (slices - 1) * stride + length
  if (span === slices * length) return source.chunks(start, span)
  if (stride - length < WORTH_SKIPPING && length < WORTH_SKIPPING) {
    return memberBytes(source.chunks(start, span), stride, 0, length)
  }
  return gathered(source, start, length, slices, stride)
}

function* gathered(
  source: ByteSource,
  start: number,
  length: number,
  slices: number,
  stride: number,
): Generator<Buffer> {
  const total = slices * length
  const buffer = Buffer.allocUnsafeSlow(Math.min(total, CHUNK_BYTES))
  for (let done = 0; done < total; ) {
    const chunk = buffer.subarray(0, total - done)
    for (let filled = 0; filled < chunk.length; ) {
      const within = done % length
      const part = chunk.subarray(filled, filled + length - within)
      source.fill(part, start + Math.floor(done / length) * stride + within)
      filled += part.length
      done += part.length
    }
    yield chunk
  }
}
