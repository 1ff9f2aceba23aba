import { basename } from 'node:path'
import { sizeOf, sliceOf } from '../base/content.js'
import { visibleLine } from '../base/display.js'
import { isFile } from '../base/stat.js'

const HEAD_BYTES = 8192
const STAMP = /^test: {3}(.*)\r?\noracle: .* \((?:absent|sha256 (\w{64}))\)\r?\noutput: (.*)\r?\n/
const NO_OUTPUT = '(absent)'
const PARTIAL = ' (partial: the test ended in an error)'

/** Appended to a .diffs file by a later run that leaves its test out. */
export const OLDER_MARK = '\n# This is from an earlier run: a later one left the test out.\n'

/**
 * The first lines of a .diffs file. They prove that a run wrote the failure files, and tell `accept` what they
 * hold.
 */
export interface FailureStamp {
  readonly test: string
  /** Absent when there was no oracle. */
  readonly oracleSha256?: string
  /** `absent` when the program no longer writes this file, and `partial` when the test ended in an error. */
  readonly output: 'whole' | 'partial' | 'absent'
}

/** Words a stamp. `oracle` and `bad` are file names, without their folder. */
export function stampLines(
  { test, oracleSha256, output }: FailureStamp,
  oracle: string,
  bad: string,
): string[] {
  return [
    `test:   ${test}`,
    `oracle: ${oracle} (${oracleSha256 === undefined ? 'absent' : `sha256 ${oracleSha256}`})`,
    `output: ${{ whole: bad, partial: bad + PARTIAL, absent: NO_OUTPUT }[output]}`,
  ]
}

/** Reads a .diffs file's stamp, if it has one. `bad` is the name of the file that holds the output. */
export function readStamp(diffs: string): (FailureStamp & { readonly bad?: string }) | undefined {
  const [, test, oracleSha256, bad = ''] = STAMP.exec(textAt(diffs, 0, HEAD_BYTES)) ?? []
  if (test === undefined) return undefined
  if (bad === NO_OUTPUT) return { test, oracleSha256, output: 'absent' }
  if (bad.endsWith(PARTIAL)) return { test, output: 'partial', bad: bad.slice(0, -PARTIAL.length) }
  return { test, oracleSha256, output: 'whole', bad }
}

export function isMarkedOlder(diffs: string): boolean {
  const start = isFile(diffs) ? sizeOf({ path: diffs }) - OLDER_MARK.length : -1
  return start >= 0 && textAt(diffs, start, OLDER_MARK.length) === OLDER_MARK
}

/** Whether a stamp proves that a run wrote this .diffs or .bad file. */
export function isStamped(path: string): boolean {
  if (path.endsWith('.diffs')) return readStamp(path) !== undefined
  if (!path.endsWith('.bad')) return false
  // In the flat layout, a.in.out.bad goes with a.in.diffs.
  const names = new Set([
    path.replace(/\.bad$/, '.diffs'),
    path.replace(/(?:\.(?:linux|darwin|win32))?\.out((?:\.[^/\\]*=[^/\\]*)?)\.bad$/, '$1.diffs'),
  ])
  return [...names].some((diffs) => diffs !== path && readStamp(diffs)?.bad === visibleLine(basename(path)))
}

function textAt(path: string, offset: number, length: number): string {
  try {
    return isFile(path) ? sliceOf({ path }, offset, length).toString() : ''
  } catch {
    return ''
  }
}
