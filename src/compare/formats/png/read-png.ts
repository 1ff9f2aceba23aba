import { inflateSync } from 'node:zlib'
import type { Content } from '../../../base/content.js'
import { ByteSource } from '../reading/byte-source.js'
import { checkLimit, READ_LIMITS } from '../reading/limits.js'
import { corrupt, Unreadable, unsupported } from '../reading/unreadable.js'
import { isPng } from './signature.js'

export interface Image {
  readonly width: number
  readonly height: number
  /** Red, green, blue and alpha of each pixel, row by row. */
  readonly samples: Uint8Array | Uint16Array
  /** Multiplying a sample by this puts it on a scale of 0 to 65,535, whatever the image's bit depth. */
  readonly scale: number
}

/** One of 255 levels, on the scale of 0 to 65,535. */
export const LEVEL = 257

const PALETTE = 3
/** The number of channels for each PNG colour type. */
const CHANNELS: readonly (number | undefined)[] = [1, undefined, 3, 1, 2, undefined, 4]
/** For each pass over the pixels: its first column, its first row, and its steps across and down. */
const PASSES = {
  plain: [[0, 0, 1, 1]],
  interlaced: [
    [0, 0, 8, 8],
    [4, 0, 8, 8],
    [0, 4, 4, 8],
    [2, 0, 4, 4],
    [0, 2, 2, 4],
    [1, 0, 2, 2],
    [0, 1, 1, 2],
  ],
} as const

export async function readPng(content: Content): Promise<Image | Unreadable> {
  const source = new ByteSource(content)
  try {
    checkWhole(source)
    return await decoded(source.bytes(0, source.size))
  } catch (error) {
    if (error instanceof Unreadable) return error
    throw error
  } finally {
    source.close()
  }
}

async function decoded(bytes: Buffer): Promise<Image> {
  const { PNG } = (await import('pngjs')).default
  let png: ReturnType<typeof PNG.sync.read> & { readonly transColor?: readonly number[] }
  try {
    png = PNG.sync.read(bytes, { skipRescale: true })
  } catch (error) {
    throw corrupt(`its pixels cannot be decoded (${(error as Error).message})`)
  }
  const { width, height, data: samples, depth, colorType, transColor } = png
  // pngjs blackens the pixels whose colour stands for transparency, so their colour is restored here.
  for (let at = 0; transColor && at < samples.length; at += 4) {
    if (samples[at + 3] !== 0) continue
    for (const channel of [0, 1, 2]) samples[at + channel] = transColor[channel] ?? transColor[0] ?? 0
  }
  return {
    width,
    height,
    samples,
    scale: 0xffff / (2 ** ((colorType as number) === PALETTE ? 8 : depth) - 1),
  }
}

/** Checks what pngjs does not: it unpacks without limit, accepts data of the wrong length, and skips later frames. */
function checkWhole(source: ByteSource): void {
  if (!isPng(source.bytes(0, 8))) throw corrupt('it does not start as a PNG file does')
  checkLimit(source.size, READ_LIMITS.bytesInMemory, 'bytes in an image')
  const packed: Buffer[] = []
  let [at, chunks] = [8, 0]
  for (let name = ''; name !== 'IEND'; checkLimit(++chunks, READ_LIMITS.variables, 'chunks')) {
    const heading = source.bytes(at, 8)
    const length = heading.readUInt32BE()
    name = heading.toString('latin1', 4)
    source.require(at + 12, length)
    if ((name === 'IHDR') !== (chunks === 0) || (name === 'IHDR' && length !== 13))
      throw corrupt('it does not have one header at its start')
    if (name === 'acTL') throw unsupported('animation')
    if (name === 'IDAT') packed.push(source.bytes(at + 8, length))
    at += 12 + length
  }
  if (at < source.size) throw corrupt('more bytes follow the end of the image')
  checkUnpacksTo(Buffer.concat(packed), unpackedSize(source.bytes(16, 13)))
}

function unpackedSize(header: Buffer): number {
  const [width, height] = [header.readUInt32BE(0), header.readUInt32BE(4)]
  const [depth = 0, colourType = 0, , , isInterlaced] = header.subarray(8)
  const channels = CHANNELS[colourType]
  const depths = colourType === 0 ? [1, 2, 4, 8, 16] : colourType === PALETTE ? [1, 2, 4, 8] : [8, 16]
  if (!channels || !depths.includes(depth) || width * height === 0)
    throw corrupt('its header describes no image')
  checkLimit(width * height * (depth === 16 ? 8 : 4), READ_LIMITS.bytesInMemory, 'bytes of pixels')
  checkLimit(Math.max(width, height), 2 ** 20, 'pixels along one side')
  let size = 0
  for (const [left, top, across, down] of isInterlaced ? PASSES.interlaced : PASSES.plain) {
    const [columns, rows] = [Math.ceil((width - left) / across), Math.ceil((height - top) / down)]
    if (columns > 0 && rows > 0) size += rows * (1 + Math.ceil((columns * channels * depth) / 8))
  }
  return size
}

function checkUnpacksTo(packed: Buffer, size: number): void {
  let length: number
  try {
    length = inflateSync(packed, { maxOutputLength: size }).length
  } catch (error) {
    throw corrupt(`compressed data is damaged (${(error as Error).message})`)
  }
  if (length < size) throw corrupt('compressed data unpacks to less than its declared size')
}
