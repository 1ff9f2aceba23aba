import { shorten } from '../../base/display.js'
import type { Difference } from '../comparison.js'
import { namesOf } from '../lines/labels.js'
import { bytesOf, type Line } from '../lines/line.js'
import { type LinePair, sameGap } from '../lines/line-pair.js'
import { CELL_BREAK } from '../numbers/characters.js'
import { printedDifference } from '../statistics/printed-pair.js'
import { asWritten, clipped, differsInBlanks, focusOf } from './show-line.js'
import type { DiffStep } from './step.js'

const WIDTH = 80
const JSON_KEY = /^ *("(?:[^"\\]|\\.)*": )?/

function placeOf({ place, number }: Line): Difference {
  return place ? { line: place.record(), path: shorten(place.path(), 300) } : { line: number }
}

/** The difference in number `index` of two lines that are alike. */
export function valueDifference(pair: LinePair, index: number): Difference {
  const { expectedLine: line, expected, actual } = pair
  return {
    ...placeOf(line),
    ...(!line.place && namesOf(line, expected, index)),
    ...printedDifference(expected, actual, index, pair.bound(index)),
  }
}

/** The first difference in a step. `lastLine` is the number of the oracle's line before the step. */
export function stepDifference(step: DiffStep, pair: LinePair, lastLine: number): Difference {
  const { expected, actual } = step
  if (!expected)
    return { ...(actual.place ? placeOf(actual) : { line: lastLine + 1 }), actual: whole(actual) }
  if (!actual) return { ...placeOf(expected), expected: whole(expected) }
  pair.load(expected, actual)
  if (!pair.alike()) return cellDifference(pair) ?? textDifference(pair)
  let index = 0
  while (index < pair.expected.count - 1 && pair.toleranceUsedAt(index) <= 1) index++
  return valueDifference(pair, index)
}

function whole(line: Line, keepKey: boolean = false): string {
  if (!line.place) return clipped(asWritten(line), 0, WIDTH)
  const [prefix = '', key = ''] = JSON_KEY.exec(asWritten(line).toString('latin1', 0, 4096)) ?? []
  const text = clipped(asWritten(line).subarray(prefix.length - (keepKey ? key.length : 0)), 0, WIDTH)
  return text.replace(/,$/, '').replace(/\{$/, '{…}').replace(/\[$/, '[…]')
}

function textDifference(pair: LinePair): Difference {
  const { expectedLine: line, actualLine } = pair
  const [expected, actual] = [asWritten(line), asWritten(actualLine)]
  if (line.place && Math.max(expected.length, actual.length) <= 2 * WIDTH) {
    const otherKey = line.place.path() !== actualLine.place?.path()
    return { ...placeOf(line), expected: whole(line, otherKey), actual: whole(actualLine, otherKey) }
  }
  const focus = focusOf(pair)
  const blanks = line.reading === 'text' && differsInBlanks(expected, actual)
  const onlyEnding = expected.equals(actual) && line.terminated !== actualLine.terminated
  const ending = (side: Line): string => (onlyEnding && side.terminated ? '\\n' : '')
  return {
    ...placeOf(line),
    expected: clipped(expected, focus.expected, WIDTH, blanks) + ending(line),
    actual: clipped(actual, focus.actual, WIDTH, blanks) + ending(actualLine),
  }
}

/** In two rows of a table that are equally wide, the first cell whose text differs. */
function cellDifference({
  expectedLine: line,
  actualLine,
  expected,
  actual,
}: LinePair): Difference | undefined {
  if (line.reading !== 'cells' || actualLine.reading !== 'cells' || !line.header) return undefined
  const cellsIn = (bytes: Buffer): string[] => bytes.toString('latin1').split(String.fromCharCode(CELL_BREAK))
  const [left, right] = [cellsIn(bytesOf(line)), cellsIn(bytesOf(actualLine))]
  if (left.length !== right.length) return undefined
  let gap = 0
  while (gap < Math.min(expected.count, actual.count) && sameGap(expected, actual, gap, false)) gap++
  let at = expected.gapStart(gap)
  for (
    let other = actual.gapStart(gap);
    at < expected.gapEnd(gap) && line.bytes[at] === actual.bytes[other];
    other++
  )
    at++
  const column = cellsIn(line.bytes.subarray(line.start, at)).length - 1
  const shown = (cell: string = ''): string =>
    clipped(Buffer.from(cell.replace(/\0(\w+)\0/g, '<$1>'), 'latin1'), 0, WIDTH)
  if (shown(left[column]) === shown(right[column])) return undefined
  return {
    line: line.number,
    column: shorten(line.header.names[column] || String(column + 1), WIDTH),
    expected: shown(left[column]),
    actual: shown(right[column]),
  }
}
