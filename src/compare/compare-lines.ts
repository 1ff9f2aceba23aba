import { counted, visibleLine } from '../base/display.js'
import type { Outcome } from './outcome.js'
import type { Rules } from './rules.js'

/** Compares line by line, and word by word under a tolerance. */
export function compareLines(expected: string, actual: string, rules: Rules): Outcome {
  const numeric = rules.tolerance !== undefined || rules.relTolerance !== undefined
  const as = numeric ? 'numeric' : 'text'
  const [left, right] = [expected.split(/\r?\n/), actual.split(/\r?\n/)]
  const differing = Array.from({ length: Math.max(left.length, right.length) }, (_, row) => row).filter(
    (row) => left[row] !== right[row] && !(numeric && close(left[row], right[row], rules)),
  )
  const [row] = differing
  if (row === undefined) return { comparison: { equal: true, as } }
  const hunks = differing.map(
    (at) =>
      `@@ -${at + 1} +${at + 1} @@\n-${visibleLine(left[at] ?? '')}\n+${visibleLine(right[at] ?? '')}\n`,
  )
  return {
    comparison: {
      equal: false,
      as,
      summary: counted(differing.length, 'line differs', 'lines differ'),
      first: { line: row + 1, expected: left[row], actual: right[row] },
      diff: hunks.slice(0, 25).join(''),
      diffTruncated: hunks.length > 25,
    },
    fullDiff: hunks.join(''),
  }
}

function close(expected: string | undefined, actual: string | undefined, rules: Rules): boolean {
  if (expected === undefined || actual === undefined) return false
  const [left, right] = [expected.match(/[^\s,]+/g) ?? [], actual.match(/[^\s,]+/g) ?? []]
  const within = (word: string, index: number): boolean =>
    word === right[index] ||
    Math.abs(Number(word) - Number(right[index])) <=
      (rules.tolerance ?? 0) + (rules.relTolerance ?? 0) * Math.abs(Number(word))
  return left.length === right.length && left.every(within)
}
