import { visibleText } from '../../base/display.js'
import type { Comparison } from '../../compare/index.js'
import { explain } from '../../compare/index.js'
import type { Palette } from './palette.js'

/** The explanation of a failed comparison, then at most `diffLines` of its diff. */
export function comparisonLines(comparison: Comparison, palette: Palette, diffLines: number): string[] {
  const [headline = '', ...details] = explain(comparison)
  const diff = comparison.diff ? visibleText(comparison.diff).replace(/\n$/, '').split('\n') : []
  const isCut = diff.length > diffLines || comparison.diffTruncated
  const excerpt = excerptOf(diff, diffLines).map((line) => paintDiffLine(line, palette))
  return [
    palette.strong(headline),
    ...details,
    ...(diff.length > 0 ? ['', ...excerpt, ...(isCut ? [palette.quiet('…')] : [])] : []),
  ]
}

/** A long run of removed lines would fill the excerpt and hide what replaced them, so each run is cut. */
function excerptOf(diff: readonly string[], most: number): string[] {
  if (diff.length <= most) return [...diff]
  const longestRun = Math.max(2, Math.floor(most / 4))
  let run = 0
  const thinned = diff.flatMap((line, index) => {
    run = line[0] === diff[index - 1]?.[0] ? run + 1 : 1
    if (run <= longestRun || line.startsWith(' ')) return [line]
    return run === longestRun + 1 ? ['…'] : []
  })
  const shown = thinned.slice(0, most)
  return shown.at(-1) === '…' ? shown.slice(0, -1) : shown
}

function paintDiffLine(line: string, palette: Palette): string {
  if (line.startsWith('-')) return palette.bad(line)
  return line.startsWith('+') ? palette.good(line) : palette.quiet(line)
}
