import type { Metadata } from 'h5wasm'
import { CHUNK_BYTES } from '../reading/byte-source.js'
import { checkLimit, READ_LIMITS } from '../reading/limits.js'
import { corrupt, Unreadable } from '../reading/unreadable.js'
import type { ValueBlock } from '../reading/variable.js'
import type { Hdf5Library, OpenFile } from './hdf5-library.js'
import { type Hdf5Member, hasPointers } from './members.js'
import type { Hdf5Dataset, Hdf5Listing } from './objects.js'
import type { Memory } from './scalars.js'
import { productOf, type Slab, slabsOf } from './slabs.js'

/** A guess at the bytes that one value's strings or sequences take. It keeps slabs of such values small. */
const POINTED_BYTES = 256

/** Values that the library has read into its own memory. */
interface Loaded {
  readonly file: OpenFile
  readonly pointer: number
  readonly length: number
}

/** Reads the datasets and attributes of one file. */
export class ValueReader {
  constructor(
    private readonly hdf5: Hdf5Library,
    private readonly paths: Hdf5Listing['paths'],
  ) {}

  async *blocks({ path, metadata }: Hdf5Dataset, member: Hdf5Member): AsyncGenerator<ValueBlock, void> {
    const isPointed = hasPointers(metadata)
    const weight = metadata.size + (isPointed ? POINTED_BYTES : 0)
    const pieceBytes = Math.ceil(CHUNK_BYTES / weight) * metadata.size
    const piece = Buffer.allocUnsafeSlow(Math.min(pieceBytes, metadata.total_size * metadata.size))
    for (const slab of slabsOf(metadata.shape ?? [0], metadata.chunks, weight)) {
      const loaded = await this.hdf5.run((file) => loadSlab(file, `/${path}`, metadata, slab))
      try {
        for (let from = 0; from < loaded.length; from += pieceBytes) {
          const length = Math.min(pieceBytes, loaded.length - from)
          yield this.decode({ file: loaded.file, pointer: loaded.pointer + from, length }, member, piece)
        }
      } finally {
        this.hdf5.release(loaded.file, ({ library, id }) => {
          const pointer = BigInt(loaded.pointer)
          if (isPointed)
            library.reclaim_vlen_memory_count(id, `/${path}`, '', pointer, slab.count.map(BigInt))
          library._free(loaded.pointer)
        })
      }
    }
  }

  /** Reads an attribute, and must be called within a step. A member whose type is not supported gets no block. */
  attribute(
    file: OpenFile,
    path: string,
    name: string,
    type: Metadata,
    members: Hdf5Member[],
  ): (ValueBlock | undefined)[] {
    const { library, id } = file
    if (members.every(({ scalar }) => 'fault' in scalar)) return []
    const loaded = load(file, type, type.total_size, (at) =>
      library.get_attribute_data(id, `/${path}`, name, at),
    )
    const blocks = members.map((member) =>
      'fault' in member.scalar ? undefined : this.decode(loaded, member),
    )
    library._free(loaded.pointer)
    return blocks
  }

  private decode(
    { file, pointer, length }: Loaded,
    { scalar, pick }: Hdf5Member,
    copy: Buffer = Buffer.allocUnsafeSlow(length),
  ): ValueBlock {
    if ('fault' in scalar) throw scalar.fault
    const memory: Memory = { heap: heapOf(file), paths: this.paths }
    // The bytes are copied, because the library's memory moves when it grows.
    memory.heap.copy(copy, 0, pointer, pointer + length)
    return scalar.decode(pick(copy.subarray(0, length), memory), memory)
  }
}

function heapOf({ library }: OpenFile): Buffer {
  return Buffer.from(library.HEAPU8.buffer)
}

function loadSlab(file: OpenFile, path: string, type: Metadata, { start, count }: Slab): Loaded {
  const box = (lengths: readonly number[]): bigint[] | null =>
    lengths.length > 0 ? lengths.map(BigInt) : null
  return load(file, type, productOf(count), (at) =>
    file.library.get_dataset_data(file.id, path, box(count), box(start), box(count.map(() => 1)), at),
  )
}

function load(file: OpenFile, type: Metadata, count: number, read: (pointer: bigint) => number): Loaded {
  const length = count * type.size
  checkLimit(length, READ_LIMITS.bytesInMemory, 'bytes in one piece')
  const pointer = file.library._malloc(length + 1)
  if (pointer === 0) throw new Unreadable('past-limit', 'the HDF5 library ran out of memory')
  // The library writes nothing where a dataset has neither values nor a fill value.
  heapOf(file).fill(0, pointer, pointer + length)
  // h5wasm tries to swap a big-endian enum, which HDF5 refuses. If that error is not thrown, it reads the bytes
  // unswapped.
  const mustReadOn = type.enum_type !== undefined && !type.littleEndian
  if (mustReadOn) file.library.deactivate_throwing_error_handler()
  if (length > 0 && read(BigInt(pointer)) < 0) throw corrupt('the HDF5 library could not read its values')
  if (mustReadOn) file.library.activate_throwing_error_handler()
  return { file, pointer, length }
}
