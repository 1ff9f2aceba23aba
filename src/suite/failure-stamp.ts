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

/** The head of a .diffs file. It shows that we wrote the failure files, and tells `accept` what they hold. */
export interface FailureStamp {
  readonly test: string
  /** Absent when there was no oracle. */
  readonly oracleSha256?: string
  /** `absent` when the program no longer writes this file, and `partial` when the test ended in an error. */
  readonly output: 'whole' | 'partial' | 'absent'
}

/** `oracle` and `bad` are the names of those files. */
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

/** `bad` is the name of the file that holds the output. */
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

/** Whether a stamp shows that we wrote a .diffs file, or the .bad file of the same name. */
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
