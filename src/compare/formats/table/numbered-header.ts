import type { Warning } from '../../../base/warning.js'
import { ruleWarning } from '../../audit/warning-codes.js'
import type { Line } from '../../lines/line.js'
import { ruleName } from '../../rules/rule-names.js'
import type { Rules } from '../../rules/rules.js'
import { recordCells } from './layout.js'

/** pandas names its columns 0, 1, 2. Such a header is read as a row, so the key "2" selects a column by position. */
export function numberedHeaderWarnings(firstRow: Line, { fields = {} }: Rules, oracle: string): Warning[] {
  if (firstRow.header?.names.length !== 0) return []
  const cells = recordCells(firstRow.allCells ?? firstRow)
  const names = /^\d/.test(cells[0] ?? '') ? cells : cells.slice(1)
  const start = Number(names[0])
  if (names.length < 2 || start > 1 || names.some((name, at) => name !== String(start + at))) return []
  const key = names.find((name) => Object.hasOwn(fields, name) && cells[Number(name) - 1] !== name)
  if (key === undefined) return []
  const message = `${ruleName('fields', key)} is column ${key} of ${oracle}, counted from 1. If line ${firstRow.number} is a header, the column headed ${key} is number ${cells.indexOf(key) + 1}.`
  return [ruleWarning('numbered-header', message)]
}
