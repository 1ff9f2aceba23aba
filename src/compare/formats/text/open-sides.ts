import { UsageError } from '../../../base/usage-error.js'
import type { CompareJob } from '../../compare-job.js'
import type { LineSource } from '../../lines/line.js'
import type { LineSides } from '../../lines/sides.js'
import { ColumnKeys } from '../../rules/column-keys.js'
import { hasFields, hasNumberRules, usesPeaks } from '../../rules/rule-queries.js'
import type { Rules } from '../../rules/rules.js'
import { generalBound } from '../../rules/scoped-bound.js'
import { tableSources } from '../table/table.js'
import { withHeaders } from './headers.js'
import { keptLines } from './kept-lines.js'
import { checkColumnFields, findSigns, LineBounds } from './line-bounds.js'
import { withPeaks } from './peaks.js'

export type TextFormatName = 'text' | 'numeric' | 'table'

export interface TextSides extends LineSides {
  readonly as: TextFormatName
  /** Under `columns: by-name`, which columns only one side has. */
  readonly columnMismatch?: string
}

/** Throws a UsageError if `fields` does not fit the oracle. */
export async function openSides(job: CompareJob, as: TextFormatName): Promise<TextSides> {
  const { rules, pauser } = job
  const general = generalBound(rules)
  const reading = as === 'table' ? 'cells' : as
  const lines = {
    expected: (): LineSource => keptLines(job.expected, rules, reading, as !== 'text'),
    actual: (): LineSource => keptLines(job.actual, rules, reading),
  }
  if (as === 'text') return { as, ...lines, general }

  const keys = new ColumnKeys(rules)
  const hasSigns = checkFieldRules(rules)
  const read =
    as === 'table'
      ? tableSources(lines, keys, rules.columns === 'by-name')
      : { ...lines, expected: (): LineSource => withHeaders(lines.expected(), keys.isWanted) }
  const peaked = usesPeaks(rules) ? (): LineSource => withPeaks(read.expected) : read.expected
  if (!hasFields(rules) && !rules.sections?.some(hasNumberRules))
    return { as, ...read, expected: peaked, general }

  if (as === 'numeric') await checkColumnFields(read.expected(), keys, pauser)
  const bounds = new LineBounds(keys, general)
  const unsigned = { as, ...read, expected: (): LineSource => bounds.apply(peaked()), general }
  if (!hasSigns || job.actual === job.expected) return unsigned
  const signs = await findSigns(unsigned, pauser)
  return { ...unsigned, expected: () => bounds.apply(peaked(), signs) }
}

/** Tells whether a field has `up-to-sign`. */
function checkFieldRules({ fields = {}, unordered }: Rules): boolean {
  const own = Object.values(fields).filter((field) => field !== 'ignore')
  if (own.some((field) => field.unordered)) {
    throw new UsageError(
      '"unordered" in "fields" is for a JSON array. For lines in any order, set "unordered: true" beside "fields".',
    )
  }
  const hasSigns = own.some((field) => field.upToSign)
  if (hasSigns && unordered) {
    throw new UsageError(
      '"up-to-sign" needs the rows in order to find the sign of a column. Use "filter: sort" in place of "unordered".',
    )
  }
  return hasSigns
}
