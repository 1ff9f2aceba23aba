import type { ByteSource } from '../reading/byte-source.js'
import { decodeText, numberBlocks, withoutPadding } from '../reading/decode.js'
import { checkLimit, READ_LIMITS } from '../reading/limits.js'
import { corrupt, Unreadable, unsupported } from '../reading/unreadable.js'
import { countOf, unreadableVariable, type ValueType, type Variable } from '../reading/variable.js'
import { type CustomFloats, type CustomSizes, unlessCustom } from './custom-floats.js'
import { type Hdf5Member, membersOf } from './members.js'
import { asStrings, netcdfPath } from './netcdf4.js'
import type { DatasetHeader, ObjectHeaderReader } from './object-header.js'
import type { Hdf5Dataset, Hdf5Object } from './objects.js'
import { CLASSES, scalarOf } from './scalars.js'
import { productOf } from './slabs.js'
import type { ValueReader } from './values.js'

/** The built-in filters (deflate, shuffle, Fletcher-32, szip, n-bit and scale-offset) have ids up to this one. */
const LAST_BUILT_IN_FILTER = 6

/** Every type description starts with this many bytes of class, flags and size. */
const TYPE_HEAD_BYTES = 8

/** A file may give only the id of a filter, so the names of the common ones are listed here. */
const FILTER_NAMES: Readonly<Record<number, string>> = {
  ...{ 305: 'LZO', 307: 'bzip2', 32000: 'LZF', 32001: 'Blosc', 32004: 'LZ4' },
  ...{ 32008: 'bitshuffle', 32013: 'ZFP', 32015: 'Zstandard', 32017: 'SZ', 32026: 'Blosc2' },
}

export interface DescribedDataset extends Hdf5Dataset {
  readonly header: DatasetHeader
  /** Undefined if the dataset's type is shared with other objects. */
  readonly customFloats?: CustomSizes
}

/** Returns the datasets by path, each with the facts from its object header that the library does not report. */
export function describeDatasets(
  objects: readonly Hdf5Object[],
  headers: ObjectHeaderReader,
  floats: CustomFloats,
): Map<string, DescribedDataset> {
  const datasets = new Map<string, DescribedDataset>()
  // Hard links give one dataset several paths.
  const byAddress = new Map<bigint, Pick<DescribedDataset, 'header' | 'customFloats'>>()
  for (const object of objects) {
    if (object.kind !== 'dataset') continue
    let known = byAddress.get(object.address)
    if (!known) {
      const header = headers.datasetAt(object.address)
      known = { header, customFloats: header.type && floats.takeOf(header.type) }
      byAddress.set(object.address, known)
    }
    datasets.set(object.path, { ...object, ...known })
  }
  return datasets
}

interface DatasetContext {
  readonly source: ByteSource
  readonly otherFloats: CustomSizes
  readonly reader: ValueReader
  /** Every dataset of the file, by its path. */
  readonly datasets: ReadonlyMap<string, Hdf5Dataset>
  readonly isNetcdf: boolean
}

/** Returns a variable for each member of the dataset's type, or one unreadable variable that gives the reason. */
export async function datasetVariables(
  dataset: DescribedDataset,
  dimensions: readonly (string | undefined)[],
  { source, reader, datasets, otherFloats, isNetcdf }: DatasetContext,
): Promise<Variable[]> {
  const { metadata } = dataset
  const [path, shape] = [isNetcdf ? netcdfPath(dataset.path) : dataset.path, metadata.shape ?? [0]]
  const variableOf = async (member: Hdf5Member): Promise<Variable> => {
    const { names, scalar, lengths } = member
    const name = [path, ...names].join('/')
    if ('fault' in scalar) return unreadableVariable(name, shape, scalar.fault)
    const { decode: _, ...about } = scalar
    return {
      ...{ ...about, ...detailsOfType(dataset), path: name, dimensions: lengths ? undefined : dimensions },
      shape: [...(lengths ? [await sumOf(reader.blocks(dataset, lengths))] : shape), ...member.shape],
      blocks: () => directBlocks(dataset, about.type, source) ?? reader.blocks(dataset, member),
    }
  }
  try {
    countOf(shape)
    checkStorage(dataset, datasets)
    const variables: Variable[] = []
    for (const member of membersOf(metadata))
      variables.push(unlessCustom(await variableOf(member), dataset.customFloats ?? otherFloats))
    const areCharacters = isNetcdf && metadata.type === CLASSES.string && metadata.size === 1
    return areCharacters ? variables.map((one) => asStrings(one, () => bytesOf(dataset, reader))) : variables
  } catch (error) {
    if (error instanceof Unreadable) return [unreadableVariable(path, [], error)]
    throw error
  }
}

function detailsOfType({ metadata, header }: DescribedDataset): Pick<Variable, 'typeName' | 'isExact'> {
  const properties = header.type?.body.subarray(TYPE_HEAD_BYTES)
  if (!properties) return {}
  if (metadata.type === CLASSES.opaque) {
    // The tag of an opaque type says what its bytes mean. For a NumPy date, it holds the unit.
    const tag = decodeText(withoutPadding(properties.subarray(0, header.type?.body[1])))
    return tag === '' ? {} : { typeName: `opaque ${tag}` }
  }
  if (metadata.type !== CLASSES.integer || properties.length < 4) return {}
  // The library returns integers that use only some of their bits as they are stored, so those are compared exactly.
  const [firstBit, bits] = [properties.readUInt16LE(0), properties.readUInt16LE(2)]
  const isPlain = firstBit === 0 && (bits === 8 * metadata.size || !metadata.signed)
  const name = `${metadata.signed ? 'int' : 'uint'}${bits} from bit ${firstBit}`
  return isPlain ? {} : { typeName: name, isExact: true }
}

/** Reads plain numbers that are stored in one piece straight from the file, which is faster than using the library. */
function directBlocks(
  { metadata, header: { values } }: DescribedDataset,
  type: ValueType,
  source: ByteSource,
): ReturnType<Variable['blocks']> | undefined {
  const isPlain = metadata.type === CLASSES.integer || metadata.type === CLASSES.float
  if (!isPlain || type === 'string' || values?.length !== metadata.total_size * metadata.size)
    return undefined
  return numberBlocks(
    source.chunks(values.offset, values.length),
    type,
    metadata.littleEndian ? 'little' : 'big',
  )
}

function checkStorage({ metadata, filters }: Hdf5Dataset, datasets: DatasetContext['datasets']): void {
  checkLimit(
    productOf(metadata.chunks ?? []) * metadata.size,
    READ_LIMITS.bytesInMemory,
    'bytes in one chunk',
  )
  const foreign = filters.find(({ id }) => id > LAST_BUILT_IN_FILTER)
  if (foreign)
    throw unsupported(`the compression filter ${FILTER_NAMES[foreign.id] ?? (foreign.name || foreign.id)}`)
  // The library silently returns fill values for a virtual source that it cannot open, so each source is checked
  // here.
  for (const { file_name: file, dset_name: name } of metadata.virtual_sources ?? []) {
    if (file !== '.') throw unsupported(`a virtual dataset whose values are in another file, ${file}`)
    const source = datasets.get(name.replace(/^\/+/, ''))
    if (!source || name.includes('%'))
      throw corrupt(`it is a virtual dataset, and its source ${name} is missing`)
    if (source.metadata.virtual_sources)
      throw unsupported(`a virtual dataset whose source ${name} is virtual too`)
    checkStorage(source, datasets)
  }
}

async function sumOf(blocks: ReturnType<ValueReader['blocks']>): Promise<number> {
  let sum = 0
  for await (const block of blocks) for (const length of block as Uint32Array) sum += length
  return sum
}

async function* bytesOf(dataset: Hdf5Dataset, reader: ValueReader): AsyncGenerator<Buffer, void> {
  const scalar = scalarOf({ ...dataset.metadata, type: CLASSES.integer, signed: false }, 'little')
  for await (const block of reader.blocks(dataset, {
    names: [],
    shape: [],
    scalar,
    pick: (values) => values,
  })) {
    yield Buffer.from(block as Uint8Array)
  }
}
