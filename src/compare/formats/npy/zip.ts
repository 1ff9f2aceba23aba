import { crc32 } from 'node:zlib'
import type { ByteSource } from '../reading/byte-source.js'
import { decodeText } from '../reading/decode.js'
import { checkLimit, READ_LIMITS } from '../reading/limits.js'
import { unpacked } from '../reading/streams.js'
import { corrupt, cutShort, unsupported } from '../reading/unreadable.js'

/** A file in a zip archive. */
export interface ZipMember {
  readonly name: string
  readonly size: number
  /** Yields the unpacked bytes, and verifies their checksum after the last one. */
  chunks(): AsyncGenerator<Buffer, void>
}

const END = Buffer.from('PK\x05\x06', 'latin1')
const END_BYTES = 22
const LOCATOR_BYTES = 20
/** A 32-bit field with this value means that the real value is in the Zip64 extra field. */
const IN_ZIP64_EXTRAS = 0xffffffff
const [STORED, DEFLATED] = [0, 8]

/** Lists an archive from its directory, so that each member can be read alone and in bounded memory. */
export function zipMembers(source: ByteSource): ZipMember[] {
  const { count, offset, length } = findDirectory(source)
  checkLimit(count, READ_LIMITS.variables, 'files in an archive')
  const directory = source.bytes(offset, length)
  const members: ZipMember[] = []
  for (let at = 0; at < directory.length; ) {
    const entry = directory.subarray(at)
    if (entry.length < 46 || !starts(entry, 'PK\x01\x02')) throw corrupt('its directory is damaged')
    members.push(memberOf(source, entry))
    at += 46 + entry.readUInt16LE(28) + entry.readUInt16LE(30) + entry.readUInt16LE(32)
  }
  if (members.length !== count) throw corrupt('its directory does not hold as many files as it declares')
  return members
}

function findDirectory(source: ByteSource): { count: number; offset: number; length: number } {
  const from = Math.max(0, source.size - END_BYTES - 0xffff - LOCATOR_BYTES)
  const tail = source.bytes(from, source.size - from)
  const at = tail.length < END_BYTES ? -1 : tail.lastIndexOf(END, tail.length - END_BYTES)
  if (at < 0) throw cutShort('the directory at the end of the archive is missing')
  const locator = tail.subarray(Math.max(0, at - LOCATOR_BYTES), at)
  if (locator.length < LOCATOR_BYTES || !starts(locator, 'PK\x06\x07')) {
    const end = tail.subarray(at)
    return { count: end.readUInt16LE(10), length: end.readUInt32LE(12), offset: end.readUInt32LE(16) }
  }
  const end = source.bytes(long(locator, 8), 56)
  if (!starts(end, 'PK\x06\x06')) throw corrupt('its directory is damaged')
  return { count: long(end, 32), length: long(end, 40), offset: long(end, 48) }
}

function memberOf(source: ByteSource, entry: Buffer): ZipMember {
  const [flags, method, checksum] = [entry.readUInt16LE(8), entry.readUInt16LE(10), entry.readUInt32LE(16)]
  const nameEnd = 46 + entry.readUInt16LE(28)
  const name = decodeText(entry.subarray(46, nameEnd))
  const longs = zip64Extras(entry.subarray(nameEnd, nameEnd + entry.readUInt16LE(30)))
  const [size = -1, packedSize = -1, place = -1] = [24, 20, 42].map((at) =>
    entry.readUInt32LE(at) === IN_ZIP64_EXTRAS ? longs.shift() : entry.readUInt32LE(at),
  )
  const local = source.bytes(place, 30)
  if (!starts(local, 'PK\x03\x04')) throw corrupt('its directory does not lead to its files')
  if (flags & 1) throw unsupported('encryption')
  if (method !== STORED && method !== DEFLATED) throw unsupported(`the zip compression method ${method}`)
  if (method === STORED && size !== packedSize) throw corrupt('its directory is damaged')
  const start = place + 30 + local.readUInt16LE(26) + local.readUInt16LE(28)
  source.require(start, packedSize)
  async function* chunks(): AsyncGenerator<Buffer, void> {
    const stored = source.chunks(start, packedSize)
    let sum = 0
    for await (const chunk of method === STORED ? stored : unpacked(stored, 'deflate', size)) {
      sum = crc32(chunk, sum)
      yield chunk
    }
    if (sum !== checksum) throw corrupt('its checksum does not match')
  }
  return { name, size, chunks }
}

function zip64Extras(extras: Buffer): number[] {
  for (let at = 0; at + 4 <= extras.length; at += 4 + extras.readUInt16LE(at + 2)) {
    if (extras.readUInt16LE(at) !== 1) continue
    const body = extras.subarray(at + 4, at + 4 + extras.readUInt16LE(at + 2))
    return Array.from({ length: body.length >> 3 }, (_, index) => long(body, 8 * index))
  }
  return []
}

function starts(bytes: Buffer, signature: string): boolean {
  return bytes.toString('latin1', 0, 4) === signature
}

function long(bytes: Buffer, offset: number): number {
  return Number(bytes.readBigUInt64LE(offset))
}
