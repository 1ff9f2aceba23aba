import { shorten } from '../../base/display.js'
import type { Diff, DiffLine } from '../read-diff.js'
import type { Palette } from './palette.js'

type ShownLine = Pick<DiffLine, 'kind' | 'printed'>

const ELLIPSIS: ShownLine = { kind: 'plain', printed: '…' }

interface ExcerptOptions {
  /** The number of lines. */
  readonly most: number
  readonly width?: number
  /** The diff itself already leaves differences out. */
  readonly isTruncated?: boolean
}

/** The start of a diff, then an ellipsis if there is more. */
export function diffExcerpt({ lines }: Diff, palette: Palette, options: ExcerptOptions): string[] {
  const { most, width = Number.POSITIVE_INFINITY, isTruncated } = options
  const shown = lines.length <= most ? lines : shortened(lines, most)
  const isCut = isTruncated || lines.length > most
  return [...shown, ...(isCut ? [ELLIPSIS] : [])].map(({ kind, printed }) => {
    const paint = kind === 'removed' ? palette.bad : kind === 'added' ? palette.good : palette.quiet
    return paint(shorten(printed, width))
  })
}

/** A whole diff. Hunks get the usual header, which names the two files. */
export function wholeDiff(
  { form, lines }: Diff,
  palette: Palette,
  expected: string,
  actual: string,
): string[] {
  if (form !== 'hunks') return lines.map(({ printed }) => printed)
  const painted = lines.map(({ kind, printed }) => {
    if (kind === 'removed') return palette.bad(printed)
    if (kind === 'added') return palette.good(printed)
    return kind === 'hunk-start' ? palette.quiet(printed) : printed
  })
  return ['', palette.bad(`--- ${expected}`), palette.good(`+++ ${actual}`), ...painted]
}

/** A long run of removed lines would fill the excerpt and hide what replaced them, so each run is cut. */
function shortened(lines: readonly DiffLine[], most: number): ShownLine[] {
  const longestRun = Math.max(2, Math.floor(most / 4))
  let run = 0
  const thinned = lines.flatMap((line, index): ShownLine[] => {
    run = line.kind === lines[index - 1]?.kind ? run + 1 : 1
    if (run <= longestRun || (line.kind !== 'removed' && line.kind !== 'added')) return [line]
    return run === longestRun + 1 ? [ELLIPSIS] : []
  })
  const shown = thinned.slice(0, most)
  return shown.at(-1) === ELLIPSIS ? shown.slice(0, -1) : shown
}
