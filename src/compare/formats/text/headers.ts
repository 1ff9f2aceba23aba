import { countColumns } from '../../lines/columns.js'
import { decode, type Line, type LineSource, lengthOf, type TableHeader } from '../../lines/line.js'
import { scanLine } from '../../lines/line-pair.js'
import { isBlank, isDigit, isSign, POINT } from '../../numbers/characters.js'
import { NumberRow } from '../../numbers/number-row.js'
import { labelledRowHeader } from './labelled-rows.js'

const LONGEST_HEADER = 1 << 16
const NAME_BREAKS = [/\s*[,;\t]\s*/, /\s{2,}/, /\s+/]

/**
 * Gives each line of free text the header above it: a line of words, one for each column.
 * A header holds until the next line that has words and no number.
 */
export function withHeaders(source: LineSource, isWanted: (name: string) => boolean): LineSource {
  const row = new NumberRow()
  let candidates: string[] = []
  let header: TableHeader | undefined
  return () => {
    const line = source()
    if (!line) return undefined
    let labelled: TableHeader | undefined
    if (candidates.length > 0 || !startsLikeNumber(line)) {
      if (scanLine(line, row).count === 0) {
        const text = lengthOf(line) > LONGEST_HEADER ? '' : decode(line).text
        if (/\p{L}/u.test(text)) candidates = [text, ...candidates.slice(0, 2)]
        else if (header && !header.interrupted && text.trim() === '')
          header = { ...header, interrupted: true }
      } else if (candidates.length > 0) {
        const { numbers, width } = countColumns(line, row)
        const names = fittingNames(candidates, width, row.count, isWanted)
        header = names && { names, firstLine: line.number, numberColumns: numbers }
        candidates = []
      } else if (header?.numberColumns?.[0] === 1 && !header.interrupted && row.count > 1) {
        const { numbers, width } = countColumns(line, row)
        labelled = width === header.names.length ? labelledRowHeader(header, numbers, line) : undefined
      }
    }
    line.header = labelled ?? header
    return line
  }
}

function startsLikeNumber({ bytes, start }: Line): boolean {
  let at = start
  while (isBlank(bytes[at] as number)) at++
  if (isSign(bytes[at] as number)) at++
  return isDigit(bytes[bytes[at] === POINT ? at + 1 : at] as number)
}

/**
 * Picks the header among `candidates`, nearest first. A title or a row of units may fit too, so names in
 * `fields` decide.
 */
function fittingNames(
  candidates: readonly string[],
  width: number,
  numbers: number,
  isWanted: (name: string) => boolean,
): string[] | undefined {
  const fitting = candidates
    .map((text) => text.replace(/^\s*[#%!]+/, '').trim())
    .flatMap((text) => NAME_BREAKS.map((pattern) => text.split(pattern)))
    .filter((names) => names.length === width)
    .map((names) => names.map((name) => name.replace(/^"(.*)"$/, '$1')))
  return (
    fitting.find((some) => some.some(isWanted)) ??
    fitting.find((some) => numbers * 2 > width && !/^[([]/.test(some.at(-1) ?? ''))
  )
}
