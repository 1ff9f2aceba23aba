import { counted, grouped } from '../../base/display.js'
import type { Comparison } from '../../compare/index.js'
import { pathFromStart } from '../commands.js'
import type { Report } from '../report.js'
import { writesOracle } from '../verdict.js'
import type { OracleChange } from '../workflow-result.js'
import { differenceCell } from './difference-cell.js'
import { blocks, code, codeList, prose, table } from './syntax.js'

export function changedOracle(path: string, comparison: Comparison | undefined): OracleChange {
  if (!comparison) return { path, kind: 'changed' }
  const { equal, summary, cause, worst, first } = comparison
  if (equal) return { path, kind: 'changed', summary: 'nothing that the rules would fail' }
  return { path, kind: 'changed', summary, cause: cause?.message, largest: worst ?? first }
}

export function regeneratedOracles(report: Report): OracleChange[] {
  const outputs = report.tests.flatMap((test) => test.outputs).filter(writesOracle)
  const changes = outputs.map((output): OracleChange => {
    const path = pathFromStart(report, output.oracle)
    if (output.removed) return { path, kind: 'deleted' }
    return output.status === 'generated' ? { path, kind: 'added' } : changedOracle(path, output.comparison)
  })
  return [...new Map(changes.map((change) => [change.path, change])).values()]
}

/** "2 changed, 1 added". */
export function changeCounts(changes: readonly OracleChange[]): string {
  return (['changed', 'added', 'deleted'] as const)
    .map((kind) => ({ kind, count: pathsOf(changes, kind).length }))
    .filter(({ count }) => count > 0)
    .map(({ kind, count }) => `${grouped(count)} ${kind}`)
    .join(', ')
}

/** What moved in each changed oracle, largest change first, then the added and deleted ones. */
export function changeList(changes: readonly OracleChange[], rows: number): string {
  const changed = changes.filter(({ kind }) => kind === 'changed').sort((a, b) => gravity(b) - gravity(a))
  const added = pathsOf(changes, 'added')
  const deleted = pathsOf(changes, 'deleted')
  return blocks(
    changed.length > 0 &&
      table(['Oracle', 'What moved', 'Largest change', 'Cause'], changed.slice(0, rows).map(changeRow)),
    changed.length > rows && `…and ${counted(changed.length - rows, 'more changed oracle')}.`,
    added.length > 0 && `**Added:** ${codeList(added, rows)}`,
    deleted.length > 0 && `**Deleted:** ${codeList(deleted, rows)}`,
  )
}

function pathsOf(changes: readonly OracleChange[], kind: OracleChange['kind']): string[] {
  return changes.filter((change) => change.kind === kind).map(({ path }) => path)
}

function gravity({ largest, tolerated }: OracleChange): number {
  const relative = largest ? (largest.relativeError ?? 1) : 0
  return relative / (1 + relative) - (tolerated ? 1 : 0)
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
