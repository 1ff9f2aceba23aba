import type { SuiteAudit } from '../../commands/audit/audit-result.js'
import { type AuditOptions, auditPlan, planAudit } from '../../commands/audit/audit-suite.js'
import { renderAudit } from '../../commands/audit/render-audit.js'
import { paletteFor } from '../../report/terminal/palette.js'
import { EXIT } from '../exit-codes.js'
import { interruptible } from '../interruption.js'
import { print } from '../print.js'
import { humanStream, publishJson } from '../publish.js'
import { oldReports, refuseOverwriting, removeOldReports, useInSuite } from '../report-files.js'

export interface AuditFlags
  extends Pick<
    AuditOptions,
    'filter' | 'show' | 'tolerance' | 'relTolerance' | 'program' | 'shell' | 'strict' | 'allow'
  > {
  readonly json?: string
}

export async function runAudit(dir: string | undefined, { json, ...flags }: AuditFlags): Promise<number> {
  const options = { ...flags, dir }
  const stream = humanStream({ json })
  const plan = await planAudit(options, oldReports({ json })).catch((error: unknown) => {
    removeOldReports({ json })
    throw error
  })
  refuseOverwriting({ json }, useInSuite(plan.suite))
  removeOldReports({ json })
  const auditAll = (signal?: AbortSignal): Promise<SuiteAudit | undefined> =>
    auditPlan(plan, { ...options, signal }).catch((error: unknown) => {
      if (signal?.aborted) return undefined
      throw error
    })
  // A filter has a process group of its own, which Ctrl-C does not reach.
  const hasFilter = plan.tests.some(({ outputs }) => outputs.some(({ rules }) => rules.filter !== undefined))
  const audit = await (hasFilter ? interruptible(auditAll) : auditAll())
  if (!audit) return EXIT.interrupted

  print(renderAudit(audit, paletteFor(stream)), stream)
  publishJson(json, `${JSON.stringify(audit, undefined, 2)}\n`)
  if (audit.outputs.some(({ error }) => error !== undefined)) return EXIT.usage
  return audit.result === 'passed' ? EXIT.ok : EXIT.regression
}
