import { counted } from '../../base/display.js'
import { changeCounts, changesByKind } from '../oracle-changes.js'
import type { OracleChange } from '../workflow-result.js'
import { differenceCell } from './difference-cell.js'
import { blocks, code, codeList, prose, table } from './syntax.js'

/** What moved in each changed oracle, largest change first, then the added and deleted ones. */
export function changeList(changes: readonly OracleChange[], rows: number): string {
  const { changed, added, deleted } = changesByKind(changes)
  const paths = (some: readonly OracleChange[]): string =>
    codeList(
      some.map(({ path }) => path),
      rows,
    )
  return blocks(
    changed.length > 0 &&
      table(['Oracle', 'What moved', 'Largest change', 'Cause'], changed.slice(0, rows).map(changeRow)),
    changed.length > rows && `…and ${counted(changed.length - rows, 'more changed oracle')}.`,
    added.length > 0 && `**Added:** ${paths(added)}`,
    deleted.length > 0 && `**Deleted:** ${paths(deleted)}`,
  )
}

function changeRow({ path, summary, cause, largest, tolerated }: OracleChange): string[] {
  const moved = prose(summary ?? 'not compared') + (tolerated ? '<br>within the rules' : '')
  return [code(path), moved, differenceCell(largest), prose(cause ?? '')]
}

export function editedOraclesSection(changes: readonly OracleChange[], rows: number): string {
  if (changes.length === 0) return ''
  return blocks(
    `#### Oracles edited in this pull request: ${changeCounts(changes)}`,
    changeList(changes, rows),
  )
}
