import { sizeOf, sliceOf } from '../../../base/content.js'
import { counted, grouped } from '../../../base/display.js'
import type { CompareJob } from '../../compare-job.js'
import type { Cause } from '../../comparison.js'
import { HEAD_BYTES } from '../../content/encoding.js'
import { firstDifferingByte } from '../../content/same-bytes.js'
import type { Outcome } from '../../outcome.js'
import { comparesNumbers } from '../../rules/rule-queries.js'

const ROW_BYTES = 16

/** Explains two contents whose bytes are known to differ. */
export async function explainBytes({ expected, actual, rules, pauser }: CompareJob): Promise<Outcome> {
  const offset = (await firstDifferingByte(expected, actual, pauser)) ?? 0
  const binary = { expectedSize: sizeOf(expected), actualSize: sizeOf(actual), offset }
  const cause =
    offset === binary.actualSize
      ? cutShort(binary.actualSize, binary.expectedSize)
      : (unmarkedUtf16('oracle', sliceOf(expected, 0, HEAD_BYTES)) ??
        unmarkedUtf16('output', sliceOf(actual, 0, HEAD_BYTES)))
  const summary =
    rules.as !== 'bytes' && comparesNumbers(rules)
      ? 'the bytes differ; the content is binary, so no tolerance applies unless "raw" says how to read it or a "filter" turns it into text'
      : 'the bytes differ'
  const start = offset - (offset % ROW_BYTES)
  const [before, after] = [expected, actual].map((side) => hexRow(start, sliceOf(side, start, ROW_BYTES)))
  const row = start / ROW_BYTES + 1
  const diff = `@@ -${row},1 +${row},1 @@\n-${before}\n+${after}\n`
  const diffTruncated = Math.max(binary.expectedSize, binary.actualSize) > start + ROW_BYTES
  return {
    comparison: { equal: false, as: 'bytes', summary, ...(cause && { cause }), binary, diff, diffTruncated },
    fullDiff: diff,
  }
}

function cutShort(size: number, expectedSize: number): Cause {
  const message = `the output is cut short: it ends after ${grouped(size)} of ${counted(expectedSize, 'byte')}`
  return { kind: 'cut-short', message }
}

/**
 * Recognises UTF-16 with no byte-order mark: it is mostly ASCII characters that each have a NUL byte on the same
 * side.
 */
function unmarkedUtf16(side: string, head: Buffer): Cause | undefined {
  const plain = (text: string): number => text.replace(/[^ -~\t\r\n]/g, '').length
  const units = head.length >> 1
  const readings = [head, head.subarray(1)].map((bytes) => wholeUnits(bytes).toString('utf16le'))
  if (units < 2 || !readings.some((text) => plain(text) >= 0.8 * units && !text.includes('\0')))
    return undefined
  const message = `the encoding of the ${side} looks like UTF-16 with no byte-order mark; save it as UTF-8`
  return { kind: 'encoding', message }
}

function hexRow(offset: number, bytes: Buffer): string {
  const hex = bytes.toString('hex').replace(/../g, '$& ')
  const text = bytes.toString('latin1').replace(/[^ -~]/g, '.')
  return `${offset.toString(16).padStart(8, '0')}  ${hex.padEnd(3 * ROW_BYTES)} |${text}|`
}

/** Node 24 writes past its own memory when it decodes UTF-16 from an odd number of bytes. */
function wholeUnits(bytes: Buffer): Buffer {
  return bytes.subarray(0, bytes.length - (bytes.length % 2))
}
