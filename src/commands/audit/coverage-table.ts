import { counted, grouped } from '../../base/display.js'
import { figure } from '../../compare/index.js'
import type { Palette } from '../../report/terminal/palette.js'
import type { OutputAudit } from './audit-result.js'
import { isAudited } from './totals.js'

/** A suite with more oracles than this has only its weakest ones listed. */
const MOST_ROWS = 20
const HEADINGS = ['Oracle', 'Values checked', 'A value may move by']

/** A row for each oracle: how much of it is checked, and how tightly. */
export function coverageTable(outputs: readonly OutputAudit[], palette: Palette): string[] {
  if (outputs.length === 0) return []
  const shown = outputs.length > MOST_ROWS ? weakestFirst(outputs).slice(0, MOST_ROWS) : outputs
  const rows = shown.map((output) => [output.oracle, coverage(output), looseness(output)])
  const widths = HEADINGS.map((_, at) => Math.max(...[HEADINGS, ...rows].map((row) => row[at]?.length ?? 0)))
  const line = (row: readonly string[]): string =>
    row
      .map((cell, at) => cell.padEnd(widths[at] ?? 0))
      .join('  ')
      .trimEnd()
  const rest = `These are the weakest of ${counted(outputs.length, 'oracle')}. For others, use --filter or --json.`
  return [
    palette.strong(line(HEADINGS)),
    ...rows.map((row, at) => (shown[at] && isWeak(shown[at]) ? palette.notice(line(row)) : line(row))),
    ...(shown.length < outputs.length ? [palette.quiet(rest)] : []),
  ]
}

function isWeak(output: OutputAudit): boolean {
  return output.warnings.length > 0 || output.as === undefined
}

function weakestFirst(outputs: readonly OutputAudit[]): OutputAudit[] {
  const weakShare = ({ values, couldBecomeZero }: OutputAudit): number =>
    (values.unchecked + couldBecomeZero) / Math.max(1, values.checked + values.unchecked)
  return outputs.toSorted(
    (a, b) =>
      Number(isWeak(b)) - Number(isWeak(a)) ||
      weakShare(b) - weakShare(a) ||
      (b.loosest?.share ?? 0) - (a.loosest?.share ?? 0),
  )
}

function coverage(output: OutputAudit): string {
  const { as, values, missing, rules, warnings } = output
  if (output.mustBeEmpty) return 'must be empty'
  if (missing) return 'not recorded yet'
  if (!isAudited(output)) return as === 'checker' ? 'up to the checker' : 'not audited'
  if (as === 'bytes') return 'every byte'
  const all = values.checked + values.unchecked
  if (all > 0) return `${grouped(values.checked)} of ${grouped(all)}`
  if (warnings.some(({ code }) => code === 'nothing-checked' || code === 'all-lines-ignored')) return 'none'
  return rules.some(({ hiddenLines }) => hiddenLines > 0) ? 'text, not all' : 'all its text'
}

function looseness({ loosest, values }: OutputAudit): string {
  if (!loosest) return values.checked > 0 ? 'nothing' : ''
  const { share, allowed } = loosest
  if (share === 0) return `${figure(allowed)}, from 0`
  if (share >= 2) return `${figure(Number(share.toPrecision(2)))} times its size`
  return share >= 1e-4
    ? `${Number((share * 100).toPrecision(2))}%`
    : `${figure(Number(share.toPrecision(2)))} of its size`
}
