// In "1,5" the comma may separate two columns or be a decimal comma. Normally both readings must pass.
import { sliceOf } from '../../../base/content.js'
import type { Warning } from '../../../base/warning.js'
import { ruleWarning } from '../../audit/warning-codes.js'
import type { CompareJob } from '../../compare-job.js'
import { HEAD_BYTES } from '../../content/encoding.js'
import { decode, type LineSource, lengthOf, withText } from '../../lines/line.js'
import { keptLines } from '../text/kept-lines.js'

const NUMBER = String.raw`[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?`
const TWO_NUMBERS = new RegExp(`^${NUMBER},${NUMBER}$`, 'im')
/** No single number has a sign or a point after its comma, unless the comma marks thousands, as in 1,234.5. */
const NEVER_ONE_NUMBER = /,(?:[-+]|(?!\d{3}\.)\d*\.)/
/** This leaves out what a program would hardly print as two columns, such as -0,75 or 1,05 or 9,0E+03. */
const USUAL_TWO_COLUMNS = /^(?:0|-?[1-9]\d*),(?:0|[1-9]\d*|[1-9]e[-+]\d+)$/i

/**
 * Says whether the rows of both sides are two numbers with a comma between them.
 * The answer is 'possibly' if each row could also be one number, and 'no' if some row looks more like one number.
 */
export async function holdsTwoColumns(job: CompareJob): Promise<'surely' | 'possibly' | 'no'> {
  if (!TWO_NUMBERS.test(sliceOf(job.expected, 0, HEAD_BYTES).toString('latin1'))) return 'no'
  let areAllUsual = true
  for (const content of [job.expected, job.actual]) {
    const next = keptLines(content, job.rules, 'text')
    let hasRows = false
    for (let line = next(); line; line = next()) {
      const { text } = decode(line)
      const isRow = TWO_NUMBERS.test(text)
      if (isRow && content === job.expected && NEVER_ONE_NUMBER.test(text)) return 'surely'
      hasRows ||= isRow
      // Titles above the rows say nothing about the rows.
      if (hasRows && text !== '') areAllUsual &&= USUAL_TWO_COLUMNS.test(text)
      if (job.pauser.isDue(lengthOf(line))) await job.pauser.pause()
    }
  }
  return areAllUsual ? 'possibly' : 'no'
}

export function twoColumnsWarning({ name = 'the oracle' }: CompareJob): Warning {
  const message = `The rows of ${name} pass as two columns, but would fail as one column with a comma within each number. If they are two columns, allow this warning.`
  return ruleWarning('doubtful-number', message)
}

/** Puts a blank after the comma of each row of two numbers, so that free text cannot read the row as one number. */
export function withColumnsApart(source: LineSource): LineSource {
  return () => {
    const line = source()
    const text = line ? decode(line).text : ''
    return line && TWO_NUMBERS.test(text) ? withText(line, text.replace(',', ', '), 'utf8') : line
  }
}
