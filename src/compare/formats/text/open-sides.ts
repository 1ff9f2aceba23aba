import type { Content } from '../../../base/content.js'
import { UsageError } from '../../../base/usage-error.js'
import type { Warning } from '../../../base/warning.js'
import type { CompareJob } from '../../compare-job.js'
import type { LineSource } from '../../lines/line.js'
import type { LineSides } from '../../lines/sides.js'
import { ColumnKeys } from '../../rules/column-keys.js'
import { hasFields, hasNumberRules, usesPeaks, usesUpToSign } from '../../rules/rule-queries.js'
import type { Rules } from '../../rules/rules.js'
import { generalBound } from '../../rules/scoped-bound.js'
import { tableSources } from '../table/table.js'
import { withColumnsApart } from '../table/two-columns.js'
import { withHeaders } from './headers.js'
import { keptLines } from './kept-lines.js'
import { warningOfLabelledRows } from './labelled-rows.js'
import { checkColumnFields, findSigns, LineBounds } from './line-bounds.js'
import { withPeaks } from './peaks.js'

export type TextFormatName = 'text' | 'numeric' | 'table'

export interface TextSides extends LineSides {
  readonly as: TextFormatName
  /** Under `columns: by-name`, this names the columns that only one side has. */
  readonly columnMismatch?: string
  /** Warnings about how `fields` was applied. The list fills as the oracle's lines are read. */
  readonly warnings: readonly Warning[]
  /** Set if the comma in a row such as 1,5 is taken only to separate two columns. */
  readonly isTwoColumns: boolean
  /** Set if the lines differ from the files' own for a reason other than a rule. */
  readonly isRewritten?: boolean
}

/** Prepares both sides for reading line by line. Throws a UsageError if `fields` does not fit the oracle. */
export async function openSides(
  job: CompareJob,
  as: TextFormatName,
  isTwoColumns: boolean = false,
): Promise<TextSides> {
  const { rules, pauser, name = 'the oracle' } = job
  const warnings: Warning[] = []
  const common = { as, general: generalBound(rules), warnings, isTwoColumns }
  const open = (content: Content, needsHeadings: boolean): LineSource => {
    const source = keptLines(content, rules, as === 'table' ? 'cells' : as, needsHeadings)
    return isTwoColumns && as === 'numeric' ? withColumnsApart(source) : source
  }
  const lines = {
    expected: (): LineSource => open(job.expected, as !== 'text'),
    actual: (): LineSource => open(job.actual, false),
  }
  if (as === 'text') return { ...common, ...lines }

  const keys = new ColumnKeys(rules)
  checkFieldRules(rules)
  const headed =
    as === 'table'
      ? tableSources(lines, keys, rules.columns === 'by-name', isTwoColumns)
      : { ...lines, expected: (): LineSource => withHeaders(lines.expected(), keys.isWanted) }
  const peaked = usesPeaks(rules) ? (): LineSource => withPeaks(headed.expected) : headed.expected
  if (!hasFields(rules) && !rules.sections?.some(hasNumberRules))
    return { ...common, ...headed, expected: peaked }

  if (as === 'numeric') await checkColumnFields(headed.expected(), keys, pauser)
  const bounds = new LineBounds(keys, common.general)
  const oracleLines = (): LineSource => warningOfLabelledRows(peaked(), keys, name, warnings)
  const unsigned = { ...common, ...headed, expected: (): LineSource => bounds.apply(oracleLines()) }
  if (!usesUpToSign(rules) || job.actual === job.expected) return unsigned
  const signs = await findSigns(unsigned, pauser)
  return { ...unsigned, expected: () => bounds.apply(oracleLines(), signs) }
}

function checkFieldRules(rules: Rules): void {
  if (Object.values(rules.fields ?? {}).some((field) => field !== 'ignore' && field.unordered)) {
    throw new UsageError(
      '"unordered" in "fields" is for a JSON array. For lines in any order, set "unordered: true" beside "fields".',
    )
  }
  if (usesUpToSign(rules) && rules.unordered) {
    throw new UsageError(
      '"up-to-sign" needs the rows in order to find the sign of a column. Use "filter: sort" in place of "unordered".',
    )
  }
}
