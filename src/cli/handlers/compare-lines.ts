import { counted, visibleLine } from '../../base/display.js'
import { type Comparison, explain, type FileVerdict } from '../../compare/index.js'
import { readDiff } from '../../report/read-diff.js'
import { wholeDiff } from '../../report/terminal/diff-lines.js'
import type { Palette } from '../../report/terminal/palette.js'
import { percentUsed } from '../../report/verdict.js'

export type FileResult = Omit<FileVerdict, 'fullDiff'>

export function fileLines(file: FileResult, fullDiff: string | undefined, palette: Palette): string[] {
  const { comparison, status } = file
  const [expected, actual] = [visibleLine(file.expected), visibleLine(file.actual)]
  if (!comparison) {
    return [
      status === 'missing'
        ? `${actual} is missing: ${expected} has no partner`
        : `${actual} is extra: there is no ${expected}`,
    ]
  }
  if (comparison.equal) return [`${actual} matches ${expected} (${howCompared(comparison)})`]
  const diff = fullDiff || comparison.diff
  const cut = !fullDiff && comparison.diffTruncated && !comparison.binary
  return [
    `${actual} differs from ${expected} (${howCompared(comparison)})`,
    ...explain(comparison).map((line) => `  ${line}`),
    ...(diff ? wholeDiff(readDiff(diff), palette, expected, actual) : []),
    ...(cut ? ['The diff is shortened; --verbose shows more.'] : []),
    '',
  ]
}

function howCompared({ as, toleranceUsed }: Comparison): string {
  const how = as === 'checker' ? 'by the checker' : `as ${as}`
  if (toleranceUsed === undefined) return how
  return `${how}, using ${percentUsed(toleranceUsed)} of the tolerance`
}

export function fileTotals(files: readonly FileResult[]): string {
  const words = { differs: 'different', missing: 'missing', extra: 'extra', same: 'the same' }
  const counts = Object.entries(words)
    .map(([status, word]) => ({ word, count: files.filter((file) => file.status === status).length }))
    .filter(({ count }) => count > 0)
  return `${counted(files.length, 'file')}: ${counts.map(({ count, word }) => `${count} ${word}`).join(', ')}`
}
