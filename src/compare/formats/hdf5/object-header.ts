// The HDF5 library does not report a few facts about a dataset, so they are read from the file itself.
import type { ByteSource } from '../reading/byte-source.js'

const MESSAGES = { datatype: 3, externalFiles: 7, layout: 8, continuation: 16 } as const
const IS_SHARED = 2
const CONTIGUOUS = 1

interface FileRange {
  readonly offset: number
  readonly length: number
}

interface HeaderMessage {
  readonly kind: number
  readonly flags: number
  /** Where `body` lies in the file. */
  readonly offset: number
  readonly body: Buffer
}

export interface DatasetHeader {
  /** The description of the dataset's type, unless the type is shared with other objects. */
  readonly type?: Pick<HeaderMessage, 'offset' | 'body'>
  /** Where the dataset's values lie, if they are stored in one piece in this file. */
  readonly values?: FileRange
}

/** Reads object headers. It does little checking, because the library has already opened these objects. */
export class ObjectHeaderReader {
  private readonly addressBytes: number
  private readonly lengthBytes: number

  /** `base` is the offset of the HDF5 signature, from which the file's addresses count. */
  constructor(
    private readonly source: ByteSource,
    private readonly base: number,
  ) {
    const superblock = source.bytes(base, 16)
    const sizesAt = superblock.readUInt8(8) < 2 ? 13 : 9
    this.addressBytes = superblock.readUInt8(sizesAt)
    this.lengthBytes = superblock.readUInt8(sizesAt + 1)
  }

  datasetAt(address: bigint): DatasetHeader {
    const messages = this.messagesAt(this.base + Number(address))
    const [type, layout, external] = [MESSAGES.datatype, MESSAGES.layout, MESSAGES.externalFiles].map(
      (kind) => messages.find((message) => message.kind === kind),
    )
    const [version = 0, layoutClass] = layout?.body ?? []
    const isContiguous = layout && !external && version >= 3 && layoutClass === CONTIGUOUS
    const values = isContiguous ? this.rangeIn(layout.body.subarray(2)) : undefined
    return {
      type: type && !(type.flags & IS_SHARED) ? type : undefined,
      // Values that were never written have an address of all ones.
      values: values && values.offset + values.length <= this.source.size ? values : undefined,
    }
  }

  private messagesAt(start: number): HeaderMessage[] {
    const lead = this.source.upTo(start, 40)
    const isVersion2 = lead.toString('latin1', 0, 4) === 'OHDR'
    const flags = lead[5] ?? 0
    const sizeAt = isVersion2 ? 6 + (flags & 32 ? 16 : 0) + (flags & 16 ? 4 : 0) : 8
    const sizeBytes = isVersion2 ? 1 << (flags & 3) : 4
    const [kindBytes, headBytes] = isVersion2 ? [1, flags & 4 ? 6 : 4] : [2, 8]
    // In version 2, a continuation block has a signature before its messages and a checksum after them.
    const margin = isVersion2 ? 4 : 0
    const first = start + (isVersion2 ? sizeAt + sizeBytes : 16)
    const blocks = new Map([[first, unsignedAt(lead, sizeAt, sizeBytes)]])
    const messages: HeaderMessage[] = []
    for (const [offset, length] of blocks) {
      const block = this.source.bytes(offset, length)
      for (let at = 0; at + headBytes <= length; ) {
        const [kind, from] = [unsignedAt(block, at, kindBytes), at + headBytes]
        const body = block.subarray(from, from + unsignedAt(block, at + kindBytes, 2))
        messages.push({ kind, flags: unsignedAt(block, at + kindBytes + 2, 1), offset: offset + from, body })
        if (kind === MESSAGES.continuation) {
          const next = this.rangeIn(body)
          blocks.set(next.offset + margin, next.length - 2 * margin)
        }
        at = from + body.length
      }
    }
    return messages
  }

  private rangeIn(bytes: Buffer): FileRange {
    return {
      offset: this.base + unsignedAt(bytes, 0, this.addressBytes),
      length: unsignedAt(bytes, this.addressBytes, this.lengthBytes),
    }
  }
}

function unsignedAt(bytes: Buffer, at: number, width: number): number {
  return bytes.subarray(at, at + width).reduceRight((value, byte) => value * 256 + byte, 0)
}
