// A diff is stored as text, in a report and in a .diffs file. No other code reads that text.
import { visibleText } from '../base/display.js'

export interface Diff {
  /** A `table` lists the variables of an array format, and a `message` is what a checker or comparator said. */
  readonly form: 'hunks' | 'table' | 'message'
  readonly lines: readonly DiffLine[]
}

export interface DiffLine {
  /** A `remark` is about the line above it, as "No newline at end of file" is. */
  readonly kind: 'hunk-start' | 'removed' | 'added' | 'same' | 'remark' | 'plain'
  /** The line as the diff prints it, with invisible characters spelt out. */
  readonly printed: string
  /** The line without its leading sign. */
  readonly text: string
  /** The line's number in the oracle, or the next one where the oracle lacks it. */
  readonly expectedNumber: number
  readonly actualNumber: number
}

const HUNK_START = /^@@ -(\d+)(?:,\d+)? \+(\d+)(?:,\d+)? @@/
const TABLE_START = 'variable '
const KIND_BY_SIGN: Readonly<Record<string, DiffLine['kind']>> = {
  '-': 'removed',
  '+': 'added',
  ' ': 'same',
  '\\': 'remark',
}

export function readDiff(diff: string): Diff {
  const form = HUNK_START.test(diff) ? 'hunks' : diff.startsWith(TABLE_START) ? 'table' : 'message'
  const printedLines = visibleText(diff).replace(/\n$/, '').split('\n')
  let [expectedNumber, actualNumber] = [1, 1]
  const lines = printedLines.map((printed): DiffLine => {
    const hunk = form === 'hunks' ? HUNK_START.exec(printed) : null
    if (hunk) [expectedNumber, actualNumber] = [Number(hunk[1]), Number(hunk[2])]
    const signed = form === 'table' ? undefined : KIND_BY_SIGN[printed.charAt(0)]
    const kind = signed ?? (hunk ? 'hunk-start' : 'plain')
    const line = { kind, printed, text: signed ? printed.slice(1) : printed, expectedNumber, actualNumber }
    if (kind === 'removed' || kind === 'same') expectedNumber++
    if (kind === 'added' || kind === 'same') actualNumber++
    return line
  })
  return { form, lines }
}
