import { shorten, visibleLine, visibleText } from '../../base/display.js'
import type { Comparison } from '../comparison.js'
import type { Outcome } from '../outcome.js'

const EXCERPT_LINES = 38
const EXCERPT_WIDTH = 200

/** The outcome when a filter, checker or comparator fails an output. Its message takes the place of the diff. */
export function rejected(as: Comparison['as'], summary: string, message: string): Outcome {
  const comparison = { equal: false, as, summary: shorten(visibleLine(summary), 300) }
  if (message.trim() === '') return { comparison }
  const lines = visibleText(message.trimEnd().replaceAll('\r\n', '\n'))
    .split('\n')
    .map((line) => ` ${line}`)
  const diff = lines
    .slice(0, EXCERPT_LINES)
    .map((line) => `${shorten(line, EXCERPT_WIDTH)}\n`)
    .join('')
  const fullDiff = `${shorten(lines.join('\n'), 1_000_000)}\n`
  return { comparison: { ...comparison, diff, diffTruncated: diff !== fullDiff }, fullDiff }
}
