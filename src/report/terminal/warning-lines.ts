import { grouped, visibleLine } from '../../base/display.js'
import type { ReportWarning } from '../report.js'
import { groupWarnings, type WarningGroup } from '../warnings.js'
import type { Palette } from './palette.js'

const MOST_OF_A_CODE = 10

export function warningLines(warnings: readonly ReportWarning[], palette: Palette): string[] {
  return warningGroupLines(groupWarnings(warnings), palette)
}

export function warningGroupLines(groups: readonly WarningGroup[], palette: Palette): string[] {
  return groups.flatMap(({ code, lines }) => {
    const more = lines.length > MOST_OF_A_CODE ? [`and ${grouped(lines.length - MOST_OF_A_CODE)} more`] : []
    const label = palette.notice(`warning: ${visibleLine(code)}:`)
    return [...lines.slice(0, MOST_OF_A_CODE), ...more].map((line) => `${label} ${visibleLine(line)}`)
  })
}
