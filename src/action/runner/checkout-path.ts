import { existsSync } from 'node:fs'
import { escapeRegex } from '../../base/escape-regex.js'
import type { Report } from '../../report/report.js'
import type { Leg, OracleChange, WorkflowResult } from '../../report/workflow-result.js'

/** The `path:` of the checkout that holds a folder of the workspace. Empty for the workspace itself, or none. */
export function checkoutPathOf(dir: string): string {
  const steps = dir.split('/')
  if (existsSync('.git') || steps[0] === '..') return ''
  const folders = steps.map((_, last) => steps.slice(0, last + 1).join('/'))
  return folders.find((folder) => existsSync(`${folder}/.git`)) ?? ''
}

/** A path of the workspace as the repository names it, which is what annotations and a reader's clone need. */
function inRepository(path: string, checkoutPath: string): string {
  if (!checkoutPath) return path
  if (path === checkoutPath) return '.'
  return path.startsWith(`${checkoutPath}/`) ? path.slice(checkoutPath.length + 1) : path
}

export function reportInRepository(report: Report, checkoutPath: string): Report {
  if (!checkoutPath) return report
  const prefix = new RegExp(`(?<=^|[\\s="'])(?:\\./)?${escapeRegex(checkoutPath)}/`, 'g')
  const flags = report.flags.map((flag, index) =>
    report.flags[index - 1] === '--program' ? flag.replace(prefix, './') : flag,
  )
  return { ...report, dir: inRepository(report.dir, checkoutPath), flags }
}

export function changesInRepository(changes: readonly OracleChange[], checkoutPath: string): OracleChange[] {
  return changes.map((change) => ({ ...change, path: inRepository(change.path, checkoutPath) }))
}

/**
 * The result with its paths as the repository names them. The `report` output keeps the workspace's paths, for
 * later steps.
 */
export function resultInRepository(result: WorkflowResult): WorkflowResult {
  const { legs, review, regeneration } = result
  const first = legs[0]?.checkoutPath ?? ''
  const moved = ({ report, checkoutPath = '', ...leg }: Leg): Leg => ({
    ...leg,
    report: report && reportInRepository(report, checkoutPath),
  })
  return {
    ...result,
    legs: legs.map(moved),
    review: review && changesInRepository(review, first),
    regeneration: regeneration && {
      ...regeneration,
      changes: changesInRepository(regeneration.changes, first),
    },
  }
}
