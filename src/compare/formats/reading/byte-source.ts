import { closeSync, fstatSync, openSync, readSync } from 'node:fs'
import { asBuffer, type Content } from '../../../base/content.js'
import { counted, grouped } from '../../../base/display.js'
import { checkLimit, READ_LIMITS } from './limits.js'
import { corrupt, cutShort } from './unreadable.js'

/** Two chunks of this size fit in a processor's cache together. */
export const CHUNK_BYTES = 1 << 18

/** Random access to content. Asking for a byte that is not there throws an `Unreadable`. */
export class ByteSource {
  readonly size: number
  private readonly descriptor: number = -1

  constructor(readonly content: Content) {
    if ('path' in content) this.descriptor = openSync(content.path, 'r')
    this.size = 'path' in content ? fstatSync(this.descriptor).size : content.bytes.length
  }

  /** Checks that a declared range is in the content, without reading it. */
  require(offset: number, length: number): void {
    if (!(Number.isInteger(offset) && Number.isInteger(length) && offset >= 0 && length >= 0)) {
      throw corrupt('it declares a size or an offset that is negative or no whole number')
    }
    const end = offset + length
    if (end <= this.size) return
    const whole = Number.isSafeInteger(end) ? `at least ${grouped(end)}` : 'far more'
    throw cutShort(`it has ${counted(this.size, 'byte')}, and should have ${whole}`)
  }

  /** Returns a copy of a range, which the caller may keep and change. */
  bytes(offset: number, length: number): Buffer {
    this.require(offset, length)
    checkLimit(length, READ_LIMITS.bytesInMemory, 'bytes in one piece')
    return this.fill(Buffer.allocUnsafeSlow(length), offset)
  }

  /** As `bytes`, but it returns fewer bytes where the content ends. */
  upTo(offset: number, length: number): Buffer {
    return this.bytes(offset, Math.max(0, Math.min(length, this.size - offset)))
  }

  /** Yields a range in chunks. The caller may change a chunk, but it is only valid until the next one is asked for. */
  *chunks(offset: number, length: number): Generator<Buffer, void> {
    this.require(offset, length)
    const buffer = Buffer.allocUnsafeSlow(Math.min(length, CHUNK_BYTES))
    for (let done = 0; done < length; done += buffer.length) {
      yield this.fill(buffer.subarray(0, length - done), offset + done)
    }
  }

  close(): void {
    if (this.descriptor >= 0) closeSync(this.descriptor)
  }

  /** Fills `target` with the bytes at `offset`. */
  fill(target: Buffer, offset: number): Buffer {
    this.require(offset, target.length)
    if ('bytes' in this.content) asBuffer(this.content.bytes).copy(target, 0, offset, offset + target.length)
    for (let done = 0; this.descriptor >= 0 && done < target.length; ) {
      const read = readSync(this.descriptor, target, done, target.length - done, offset + done)
      if (read === 0) throw cutShort('it shrank while it was being read')
      done += read
    }
    return target
  }
}
