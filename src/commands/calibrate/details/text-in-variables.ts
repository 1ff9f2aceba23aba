import { type Content, sliceOf } from '../../../base/content.js'
import { compare, loadCalibration, type Rules } from '../../../compare/index.js'
import { type Addition, withAdditions } from '../additions.js'
import type { PreparedSeries } from '../prepare-series.js'
import type { OutputProblem } from '../problems.js'
import { distinctContents } from '../series.js'
import type { DateRange } from './current-date.js'
import { CURRENT_DATE } from './detail-reasons.js'
import { tokenise } from './tokens.js'

/** Attributes lie near the start of a file. */
const SEARCHED_BYTES = 1 << 20
const MOST_STRINGS = 50

/**
 * Finds rules for the strings of a data file that hold the current date or a random identifier. Any other
 * string that varies is returned as a problem.
 */
export async function textInVariables(
  series: PreparedSeries,
  findCurrentDate: (line: string) => DateRange[],
): Promise<{ additions: Addition[]; problems: OutputProblem[] }> {
  const { commonTimestamps } = await loadCalibration()
  const [first, ...others] = distinctContents(series) as [Content, ...Content[]]
  const strings =
    sliceOf(first, 0, SEARCHED_BYTES)
      .toString('latin1')
      .match(/[ -~]{8,2000}/g) ?? []
  const dated = strings.filter((text) => commonTimestamps(text).length > 0)
  const areAllCurrent = dated.length > 0 && dated.every((text) => findCurrentDate(text).length > 0)
  const additions: Addition[] = areAllCurrent ? [{ rules: { masks: ['timestamp'] }, why: CURRENT_DATE }] : []
  const problems: OutputProblem[] = []
  const skipped: Addition[] = []
  for (const other of [...others, ...series.slowed.map(({ content }) => content)]) {
    while (skipped.length < MOST_STRINGS) {
      // Only strings matter here, so every number is allowed to pass.
      const rules = {
        ...withAdditions(series.rules, [...additions, ...skipped]),
        tolerance: Number.MAX_VALUE,
      }
      const {
        path,
        variable = path || undefined,
        expected = '',
        actual = '',
      } = (await compare(first, other, rules, series.context)).comparison.first ?? {}
      const field = variable?.replace(/\[.*\]$/, '')
      if (field === undefined || rules.fields?.[field] !== undefined || Number.isFinite(Number(expected)))
        break
      const toSkip: Rules = { fields: { [field]: 'ignore' } }
      const types = tokenise(expected, findCurrentDate(expected)).tokens.map(({ type }) => type)
      const why = types.includes('date')
        ? CURRENT_DATE
        : types.includes('uuid')
          ? 'a random identifier'
          : undefined
      skipped.push({ rules: toSkip, why: '' })
      if (why) additions.push({ rules: toSkip, why })
      else if (others.includes(other)) {
        problems.push({
          kind: 'unstable',
          message: `${variable} is ${expected} in one run and ${actual} in another`,
          toSkip,
        })
      }
    }
  }
  return { additions, problems }
}
