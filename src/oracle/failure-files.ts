import { existsSync, readFileSync } from 'node:fs'
import { basename } from 'node:path'
import { type Content, sizeOf, sliceOf } from '../base/content.js'
import { grouped, visibleLine } from '../base/display.js'
import type { TestCase } from '../suite/test-case.js'
import { removeFile, writeWhole } from './atomic-write.js'
import { type Place, placesWithFailures } from './places.js'

/** Of the output of a test in error, this much of each end is kept. */
const PARTIAL_END_BYTES = 256 * 1024
const HEADER_BYTES = 8192

/** The head of a .diffs file. It lets `accept` tell a finished output from a partial one, and a stale one. */
export interface Stamp {
  readonly test: string
  /** Absent when there was no oracle. */
  readonly oracleSha256?: string
  /** False when the program no longer writes this file. */
  readonly hasOutput: boolean
}

export interface Failure extends Omit<Stamp, 'hasOutput'> {
  readonly output?: Content
  readonly explanation: readonly string[]
  readonly diff?: string
}

export function clearFailureFiles(test: TestCase): void {
  for (const place of test.outputs.flatMap(placesWithFailures)) clearPlace(place)
  removeFile(test.errFile)
}

export function clearPlace({ bad, diffs }: Place): void {
  removeFile(diffs)
  removeFile(bad)
}

/** Writes .bad, then .diffs, so that a stamp always vouches for a whole output. */
export function writeFailure(place: Place, failure: Failure): void {
  const { test, oracleSha256, output, explanation, diff } = failure
  const [oracle, bad] = [place.oracle, place.bad].map((path) => visibleLine(basename(path)))
  const lines = [
    `test:   ${visibleLine(test)}`,
    `oracle: ${oracle} (${oracleSha256 === undefined ? 'absent' : `sha256 ${oracleSha256}`})`,
    `output: ${output ? bad : '(absent)'}`,
    '',
    ...explanation,
    ...(diff ? ['', `--- ${oracle}`, `+++ ${bad}`, diff.replace(/\n$/, '')] : []),
  ]
  if (output) writeWhole(place.bad, output)
  writeWhole(place.diffs, { bytes: Buffer.from(`${lines.join('\n')}\n`) })
}

export function readStamp({ diffs }: Place): Stamp | undefined {
  if (!existsSync(diffs)) return undefined
  const head = sliceOf({ path: diffs }, 0, HEADER_BYTES).toString()
  const match = /^test: {3}(.*)\r?\noracle: .* \((?:absent|sha256 (\w{64}))\)\r?\noutput: (.*)\r?\n/.exec(
    head,
  )
  return match
    ? { test: match[1] ?? '', oracleSha256: match[2], hasOutput: match[3] !== '(absent)' }
    : undefined
}

/** What `writeFailure` put below the stamp. */
export function readAccount({ diffs }: Place): Pick<Failure, 'explanation' | 'diff'> {
  const text = readFileSync(diffs, 'utf8')
  const [explanation = '', diff] = text.slice(text.indexOf('\n\n') + 2).split(/\n\n--- .*\n\+\+\+ .*\n/, 2)
  return { explanation: explanation.trimEnd().split('\n'), diff }
}

/** Keeps what a test in error wrote, cut to a size that is safe to leave about and to upload. */
export function writePartial(path: string, content: Content): void {
  const size = sizeOf(content)
  if (size <= 2 * PARTIAL_END_BYTES) {
    writeWhole(path, content)
    return
  }
  const gap = Buffer.from(`\n[oracle-regress left out ${grouped(size - 2 * PARTIAL_END_BYTES)} bytes here]\n`)
  const head = sliceOf(content, 0, PARTIAL_END_BYTES)
  const tail = sliceOf(content, size - PARTIAL_END_BYTES, PARTIAL_END_BYTES)
  writeWhole(path, { bytes: Buffer.concat([head, gap, tail]) })
}
