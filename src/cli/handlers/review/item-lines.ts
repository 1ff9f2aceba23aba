import { existsSync } from 'node:fs'
import { type Content, sizeOf, sliceOf } from '../../../base/content.js'
import { counted, shorten, visibleLine, visibleText } from '../../../base/display.js'
import { shownPath } from '../../../base/paths.js'
import { HEAD_BYTES, isBinary } from '../../../compare/index.js'
import { readExplanation } from '../../../oracle/failure-files.js'
import type { OraclePaths } from '../../../oracle/oracle-paths.js'
import type { PendingChange } from '../../../oracle/pending-changes.js'
import { readDiff } from '../../../report/read-diff.js'
import { diffExcerpt } from '../../../report/terminal/diff-lines.js'
import type { Palette } from '../../../report/terminal/palette.js'
import { readStamp } from '../../../suite/failure-stamp.js'

const PREVIEW_BYTES = 256 * 1024
const LONGEST_LINE = 400

/**
 * Shows how an output differs, in about `most` lines. The explanation is read from its .diffs file, because only
 * the run knew the tolerances that were given as flags.
 */
export function itemLines({ paths, output }: PendingChange, palette: Palette, most: number): string[] {
  const hasExplanation =
    (readStamp(paths.diffs)?.output ?? 'partial') !== 'partial' && existsSync(paths.oracle)
  const body = hasExplanation ? explanationLines(paths, palette, most) : previewLines(output, palette, most)
  const files = [
    ['oracle', `${shownPath(paths.oracle)}${existsSync(paths.oracle) ? '' : ' (there is none yet)'}`],
    ['output', output ? shownPath(paths.bad) : 'no longer written; accepting deletes the oracle'],
  ]
  return [
    ...body,
    '',
    ...files.map(([label = '', text = '']) => `${palette.quiet(label)}  ${visibleLine(text)}`),
  ]
}

function explanationLines(paths: OraclePaths, palette: Palette, most: number): string[] {
  const { explanation, diff } = readExplanation(paths)
  const [headline = 'differs', ...details] = explanation.map(visibleLine)
  const excerpt = diff ? ['', ...diffExcerpt(readDiff(diff), palette, { most, width: LONGEST_LINE })] : []
  return [palette.strong(headline), ...details, ...excerpt]
}

function previewLines(output: Content | undefined, palette: Palette, most: number): string[] {
  if (!output) return []
  const size = sizeOf(output)
  const title = palette.strong(`the output is ${counted(size, 'byte')}`)
  if (size === 0 || isBinary(sliceOf(output, 0, HEAD_BYTES))) return [title]
  const lines = sliceOf(output, 0, PREVIEW_BYTES).toString().replace(/\n$/, '').split('\n')
  const shown = lines
    .slice(0, most)
    .map((line) => `${palette.quiet('|')} ${shorten(visibleText(line), LONGEST_LINE)}`)
  return [title, '', ...shown, ...(lines.length > most || size > PREVIEW_BYTES ? [palette.quiet('…')] : [])]
}
