import { grouped } from '../base/display.js'
import type { Comparison } from '../compare/index.js'
import { pathFromStart } from './commands.js'
import type { Report } from './report.js'
import { writesOracle } from './verdict.js'
import type { OracleChange } from './workflow-result.js'

/** `comparison` is that of the old oracle with the new one. */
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

/** The largest change leads the changed oracles, and those within the rules come last. */
export function changesByKind(
  changes: readonly OracleChange[],
): Record<OracleChange['kind'], OracleChange[]> {
  const ofKind = (kind: OracleChange['kind']): OracleChange[] => changes.filter((each) => each.kind === kind)
  return {
    changed: ofKind('changed').sort((a, b) => importance(b) - importance(a)),
    added: ofKind('added'),
    deleted: ofKind('deleted'),
  }
}

/** Such as "2 changed, 1 added". */
export function changeCounts(changes: readonly OracleChange[]): string {
  return Object.entries(changesByKind(changes))
    .filter(([, { length }]) => length > 0)
    .map(([kind, { length }]) => `${grouped(length)} ${kind}`)
    .join(', ')
}

function importance({ largest, tolerated }: OracleChange): number {
  const relative = largest ? (largest.relativeError ?? 1) : 0
  return relative / (1 + relative) - (tolerated ? 1 : 0)
}
