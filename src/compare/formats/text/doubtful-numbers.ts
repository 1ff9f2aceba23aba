import { isUtf8 } from 'node:buffer'
import { type Content, chunksOf } from '../../../base/content.js'
import type { Warning } from '../../../base/warning.js'
import { ruleWarning } from '../../audit/warning-codes.js'
import type { CompareJob } from '../../compare-job.js'
import { endsInData, isOddControl } from '../../content/binary-data.js'
import { bytesOf, identicalLines, type Line, lengthOf } from '../../lines/line.js'
import { LinePair } from '../../lines/line-pair.js'
import { COMMA } from '../../numbers/characters.js'
import type { NumberRow } from '../../numbers/number-row.js'
import { LIKELY_UNIT } from '../../numbers/powers-of-ten.js'
import { printedToleranceUsed } from '../../tolerance/printed.js'
import { BETWEEN_CELLS, recordCells } from '../table/layout.js'
import { openSides } from './open-sides.js'

const HAS_LIKELY_UNIT = new RegExp(`[KM](?<=${LIKELY_UNIT})(?![\\w/])`)

/** Warns of the first line that passes only if its digits really are the numbers that they seem to be. */
export async function doubtfulNumbers(job: CompareJob, as: 'numeric' | 'table'): Promise<Warning[]> {
  const mayBeData = endsInData(job.expected)
  const mayLoseSign = [job.expected, job.actual].some(hasMinusZeroComma)
  const mayHaveUnit = hasLikelyUnit(job.expected)
  if (job.rules.unordered || !(mayBeData || mayLoseSign || mayHaveUnit)) return []
  const sides = await openSides(job, as)
  const [nextExpected, nextActual] = [sides.expected(), sides.actual()]
  const pair = new LinePair(sides.general)
  for (let e = nextExpected(), a = nextActual(); e && a; e = nextExpected(), a = nextActual()) {
    if (job.pauser.isDue(lengthOf(e))) await job.pauser.pause()
    if (identicalLines(e, a)) continue
    const reason =
      (mayBeData && !isText(e) && 'looks like binary data. If it is, set "as: bytes"') ||
      (mayLoseSign &&
        (as === 'numeric' || !fitsHeader(e)) &&
        losesSign(pair.load(e, a)) &&
        'a sign has changed in "-0," and the comma may be a decimal one. If it is, run the program with LC_ALL=C') ||
      (mayHaveUnit &&
        needsUnit(pair.load(e, a)) &&
        'only if K or M is a unit, and not thousands or millions. If it is a unit, allow this warning')
    if (!reason) continue
    const message = `Line ${e.number} of ${job.name ?? 'the oracle'} passes by its numbers, but ${reason}.`
    return [ruleWarning('doubtful-number', message)]
  }
  return []
}

/** A row with one cell for each name in its header shows that its commas separate cells. */
function fitsHeader(row: Line): boolean {
  return row.header?.names.length === recordCells(row).length
}

function hasMinusZeroComma(content: Content): boolean {
  let end = ''
  for (const chunk of chunksOf(content)) {
    // Searching for the comma alone is far quicker, and most large outputs have no comma.
    if (
      chunk.includes(COMMA) &&
      (chunk.includes('-0,') || (end + chunk.toString('latin1', 0, 2)).includes('-0,'))
    )
      return true
    end = chunk.subarray(-2).toString('latin1')
  }
  return false
}

function hasLikelyUnit(content: Content): boolean {
  let end = ''
  for (const chunk of chunksOf(content)) {
    if ((chunk.includes('K') || chunk.includes('M')) && HAS_LIKELY_UNIT.test(end + chunk.toString('latin1')))
      return true
    end = chunk.subarray(-8).toString('latin1')
  }
  return false
}

/** Whether the line would fail if the K in 300.5K meant thousands, which makes its error a thousand times larger. */
function needsUnit(pair: LinePair): boolean {
  const { expected, actual } = pair
  for (let index = 0; index < expected.count; index++) {
    const bound = pair.bound(index)
    const text = expected.bytes.toString('latin1', expected.from(index), expected.to(index) + 2)
    if (bound.ignored || bound.tolerance === 0 || !HAS_LIKELY_UNIT.test(text)) continue
    const asMultiple = { ...bound, tolerance: bound.tolerance / (text.includes('K') ? 1e3 : 1e6) }
    if (printedToleranceUsed(expected, actual, index, asMultiple, pair.peak(index)) > 1) return true
  }
  return false
}

function isText(line: Line): boolean {
  const bytes = bytesOf(line)
  return isUtf8(bytes) && !bytes.some(isOddControl)
}

/**
 * Whether a sign has changed in "-0,75". That is harmless in a list of integers, but not if the comma is a
 * decimal one.
 */
function losesSign(pair: LinePair): boolean {
  const { expected, actual } = pair
  for (let index = 0; index < expected.count; index++) {
    if (expected.value(index) !== 0 || pair.bound(index).ignored || pair.bound(index).upToSign) continue
    const differs = expected.written(index).startsWith('-') !== actual.written(index).startsWith('-')
    if (differs && mayStartFraction(expected, index) && mayStartFraction(actual, index)) return true
  }
  return false
}

function mayStartFraction(row: NumberRow, index: number): boolean {
  const text = row.bytes.toString('latin1', row.from(index), Math.min(row.end, row.from(index) + 40))
  return /^[-+]?0,0*[1-9]\d*(?![\d.])/.test(text.replaceAll(BETWEEN_CELLS, ','))
}
