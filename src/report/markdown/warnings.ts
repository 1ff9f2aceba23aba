import { counted, grouped } from '../../base/display.js'
import type { WorkflowView } from '../view/workflow-view.js'
import { blocks, code, prose } from './syntax.js'

const MOST_OF_A_CODE = 5

/** Warnings are shown in a green comment too, and are never folded, as a pass may mean less than it seems. */
export function warningSection({ warnings: groups, allowSetting }: WorkflowView, rows: number): string {
  if (groups.length === 0) return ''
  const count = groups.reduce((sum, { lines }) => sum + lines.length, 0)
  const most = Math.min(MOST_OF_A_CODE, Math.ceil(rows / 4))
  const items = groups.slice(0, rows).flatMap((group) => {
    const { lines } = group
    if (lines.length === 1) return [`- ${code(group.code)}: ${prose(lines[0] ?? '', 600)}`]
    const shown = lines.slice(0, most).map((line) => `  - ${lineStart(prose(line, 600))}`)
    const more = lines.length > most ? [`  - and ${grouped(lines.length - most)} more`] : []
    return [`- ${code(group.code)}, ${grouped(lines.length)} times:`, ...shown, ...more]
  })
  return blocks(
    `#### ⚠️ ${counted(count, 'warning')}`,
    items.join('\n'),
    allowSetting &&
      `**The run is strict, so warnings fail it.** Fix them, or accept them with ${code(allowSetting, 600)} in ${code('oracle.yml')}.`,
  )
}

/** At the start of a list item, "1." would open a list of its own. */
function lineStart(text: string): string {
  return text.replace(/^(\d+)([.)])(?= |$)/, '$1\\$2')
}
