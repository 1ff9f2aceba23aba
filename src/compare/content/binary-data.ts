import { isUtf8 } from 'node:buffer'
import { type Content, chunksOf, sizeOf, sliceOf } from '../../base/content.js'
import type { Pauser } from '../pauser.js'
import { byteOrderMark, HEAD_BYTES, isBinary } from './encoding.js'

function startsBinary(content: Content): boolean {
  return isBinary(sliceOf(content, 0, HEAD_BYTES))
}

/**
 * Searches all of the content for a NUL. A binary file may start with a long text header, and comparing it as
 * text would treat its CR LF and LF bytes as equal.
 */
export async function holdsBinary(content: Content, pauser: Pauser): Promise<boolean> {
  if (byteOrderMark(sliceOf(content, 0, 3))?.startsWith('utf-16')) return startsBinary(content)
  for (const chunk of chunksOf(content)) {
    if (chunk.includes(0)) return true
    if (pauser.isDue(1 << 17)) await pauser.pause()
  }
  return false
}

/** Whether the byte is a control character that programs do not print in text. */
export function isOddControl(byte: number): boolean {
  return (byte > 0 && byte < 0x07) || (byte > 0x0f && byte < 0x1a)
}

/** Whether content looks binary although its first bytes hold no NUL, as can happen with an array of doubles. */
export function looksLikeData(head: Buffer): boolean {
  if (isUtf8(head) || byteOrderMark(head)) return false
  let [controls, high] = [0, 0]
  for (const byte of head) {
    if (isOddControl(byte)) controls++
    if (byte >= 0x80) high++
  }
  const isFewWords = head.length <= 64 && head.length % 4 === 0 && !head.includes(0x0a)
  return controls > 0.02 * head.length || (isFewWords && high >= head.length / 4)
}

const TAIL_BYTES = 512

/**
 * Whether the content may be a text header followed by a few bytes of binary data. Text in a legacy encoding
 * can look the same.
 */
export function endsInData(content: Content): boolean {
  const tail = sliceOf(content, Math.max(0, sizeOf(content) - TAIL_BYTES), TAIL_BYTES)
  if (tail.some(isOddControl)) return !byteOrderMark(sliceOf(content, 0, 3))?.startsWith('utf-16')
  const lastLine = tail.subarray(tail.lastIndexOf(0x0a) + 1)
  return !isUtf8(lastLine) && lastLine.filter((byte) => byte >= 0x80).length >= lastLine.length / 4
}

/**
 * Whether the content is lines of text with a few stray NULs, such as a program prints from an uninitialised
 * string.
 */
export function isTextWithNuls(content: Content): boolean {
  let [length, nuls, last] = [0, 0, 0x0a]
  for (const chunk of chunksOf(content)) {
    for (const byte of chunk) {
      if (isOddControl(byte)) return false
      if (byte === 0) nuls++
      if (byte !== 0x0a) length++
      else if (nuls * 4 > length) return false
      else [length, nuls] = [0, 0]
      last = byte
    }
  }
  return last === 0x0a
}
