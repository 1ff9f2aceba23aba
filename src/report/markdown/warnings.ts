import { counted, grouped } from '../../base/display.js'
import type { ReportWarning } from '../report.js'
import { allowSetting, groupWarnings, joinWarnings, reportWarnings } from '../warnings.js'
import type { WorkflowResult } from '../workflow-result.js'
import { blocks, code, prose } from './syntax.js'

const MOST_OF_A_CODE = 5

export function warningsIn({ legs }: Pick<WorkflowResult, 'legs'>): ReportWarning[] {
  return joinWarnings(legs.flatMap(({ report }) => (report ? reportWarnings(report) : [])))
}

/** The warnings that fail the run. */
export function enforcedWarnings({ legs }: WorkflowResult): ReportWarning[] {
  return warningsIn({ legs: legs.filter(({ report }) => report?.strict) })
}

/** Shown in a green comment too, and never folded: a pass may mean less than it seems. */
export function warningSection(result: WorkflowResult, rows: number): string {
  const [warnings, enforced] = [warningsIn(result), enforcedWarnings(result)]
  if (warnings.length === 0) return ''
  const groups = groupWarnings(warnings)
  const most = Math.min(MOST_OF_A_CODE, Math.ceil(rows / 4))
  const items = groups.slice(0, rows).flatMap((group) => {
    const { lines } = group
    if (lines.length === 1) return [`- ${code(group.code)}: ${prose(lines[0] ?? '', 600)}`]
    const shown = lines.slice(0, most).map((line) => `  - ${lineStart(prose(line, 600))}`)
    const more = lines.length > most ? [`  - and ${grouped(lines.length - most)} more`] : []
    return [`- ${code(group.code)}, ${grouped(lines.length)} times:`, ...shown, ...more]
  })
  return blocks(
    `#### ⚠️ ${counted(warnings.length, 'warning')}`,
    items.join('\n'),
    enforced.length > 0 &&
      `**The run is strict, so warnings fail it.** Fix them, or accept them with ${code(allowSetting(enforced), 600)} in ${code('oracle.yml')}.`,
  )
}

/** At the start of a list item, "1." would open a list of its own. */
function lineStart(text: string): string {
  return text.replace(/^(\d+)([.)])(?= |$)/, '$1\\$2')
}
