import { closeSync, openSync, readSync } from 'node:fs'
import { type Content, sizeOf, sliceOf } from '../../../base/content.js'
import type { CompareJob } from '../../compare-job.js'
import { byteOrderMark } from '../../content/encoding.js'
import { clipped } from '../../diff/show-line.js'
import { decodedChunks } from '../../lines/decoded-chunks.js'
import { lengthOf } from '../../lines/line.js'
import { filtersLines } from '../../rules/rule-queries.js'
import { keptLines } from '../text/kept-lines.js'
import { type JsonIndex, lineAt, ROOT } from './json-index.js'
import { PADDING, parseJson } from './parse.js'

/** The parsed oracle is cached, because both the verdict and the warnings of a job need it. */
const oracles = new WeakMap<CompareJob, JsonIndex | string>()

export async function readJsonOracle(job: CompareJob): Promise<JsonIndex | string> {
  const oracle = oracles.get(job) ?? (await readJson(job.expected, job))
  oracles.set(job, oracle)
  return oracle
}

/** Returns the parsed content, or a text that says what is wrong with it. */
export async function readJson(content: Content, job: CompareJob): Promise<JsonIndex | string> {
  const bytes = filtersLines(job.rules) ? await keptBytes(content, job) : allBytes(content)
  const parsed = parseJson(bytes)
  if (job.pauser.isDue(bytes.length)) await job.pauser.pause()
  if (!('faultAt' in parsed)) return parsed.hasChildren(ROOT) ? parsed : 'it is empty'
  const { faultAt } = parsed
  const end = bytes.length - PADDING
  const rest = bytes.toString('latin1', faultAt, Math.min(end, faultAt + 40))
  if (/^\r?\n?$/.test(rest)) return 'it is cut short'
  const [start = ''] = rest.split(/\r?\n/)
  return `line ${lineAt(bytes, faultAt)} goes wrong at "${clipped(Buffer.from(start, 'latin1'), 0, 30)}"`
}

export function allBytes(content: Content): Buffer {
  if ('bytes' in content || byteOrderMark(sliceOf(content, 0, 3))) {
    return Buffer.concat([...decodedChunks(content), Buffer.alloc(PADDING)])
  }
  const size = sizeOf(content)
  const bytes = Buffer.alloc(size + PADDING)
  const descriptor = openSync(content.path, 'r')
  try {
    let length = 0
    for (let read = 1; read > 0 && length < size; length += read) {
      read = readSync(descriptor, bytes, length, size - length, length)
    }
    return bytes.subarray(0, length + PADDING)
  } finally {
    closeSync(descriptor)
  }
}

/** Returns the lines that the rules keep. A dropped line becomes an empty one, so that line numbers stay right. */
export async function keptBytes(content: Content, { rules, pauser }: CompareJob): Promise<Buffer> {
  const source = keptLines(content, rules, 'json')
  let bytes = Buffer.alloc(sizeOf(content) + PADDING)
  let [length, number] = [0, 1]
  for (let line = source(); line; line = source()) {
    const start = length + line.number - number
    const needed = start + lengthOf(line) + PADDING
    if (needed > bytes.length) bytes = Buffer.concat([bytes], 2 * needed)
    bytes.fill('\n', length, start)
    length = start + line.bytes.copy(bytes, start, line.start, line.end)
    number = line.number
    if (pauser.isDue(lengthOf(line))) await pauser.pause()
  }
  return bytes.subarray(0, length + PADDING)
}
