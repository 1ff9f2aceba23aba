import { counted, listed } from '../base/display.js'
import { groupBy } from '../base/group-by.js'
import { type Warning, withoutAllowed } from '../base/warning.js'
import { pathFromStart, pruneCommand } from './commands.js'
import type { Report, ReportWarning } from './report.js'
import { failsRun, isSkippedOnPurpose, isUnfinished } from './verdict.js'

/** Warnings with one code, as every rendering shows them. */
export interface WarningGroup {
  readonly code: string
  /** One line for each warning, which also names its tests. */
  readonly lines: readonly string[]
}

export function orphanWarning(
  report: Pick<Report, 'dir'>,
  path: string,
  isOfMatrix: boolean = false,
): Warning {
  const fix = `${isOfMatrix ? 'Add its value to "matrix"' : 'Put its input back'}, or delete it with: ${pruneCommand(report)}`
  return { code: 'orphan', message: `${pathFromStart(report, path)} has no test. ${fix}` }
}

/** A report written by release 1.0 has no list of warnings, but does name its orphans. */
export function reportWarnings(report: Report): readonly ReportWarning[] {
  return report.warnings ?? report.orphans.map((path) => orphanWarning(report, path))
}

/** Joins warnings that have the same code and message into one, which lists all of their tests. */
export function joinWarnings(warnings: readonly ReportWarning[]): ReportWarning[] {
  return groupBy(warnings, ({ code, message }) => [code, message]).map((group) => {
    const tests = [...new Set(group.flatMap((warning) => warning.tests ?? []))].sort()
    return { code: group[0].code, message: group[0].message, ...(tests.length > 0 && { tests }) }
  })
}

export function groupWarnings(warnings: readonly ReportWarning[]): WarningGroup[] {
  return groupBy(warnings, ({ code }) => code).map((group) => ({
    code: group[0].code,
    lines: group.map(warningLine),
  }))
}

function warningLine({ message, tests = [] }: ReportWarning): string {
  if (tests.length === 0) return message
  return tests.length === 1
    ? `${tests[0]}: ${message}`
    : `${message} (${counted(tests.length, 'test')}: ${listed(tests)})`
}

/** The faults that belong to no one test. Skipping every test is such a fault, except in one shard of several. */
export function problemsOf({ problems = [], tests, shard }: Report): string[] {
  const checksNothing = (shard?.total ?? 1) === 1 && tests.length > 0 && tests.every(isSkippedOnPurpose)
  return checksNothing
    ? [...problems, `Every test was skipped, so nothing was checked (${tests[0]?.cause}).`]
    : [...problems]
}

/** Why a run fails although no test does: a fault that belongs to no one test, or warnings under `strict`. */
export function runFailures(report: Report): string[] {
  const enforced = report.strict ? reportWarnings(report) : []
  return [...problemsOf(report), ...(enforced.length > 0 ? [strictFailure(enforced)] : [])]
}

export function failsAsWhole(report: Report): boolean {
  return report.tests.some(failsRun) || runFailures(report).length > 0
}

/** The line of oracle.yml that accepts these warnings. */
export function allowSetting(warnings: readonly Warning[]): string {
  return `allow: [${codesOf(warnings).join(', ')}]`
}

function codesOf(warnings: readonly Warning[]): string[] {
  return [...new Set(warnings.map(({ code }) => code))]
}

export function strictFailure(warnings: readonly Warning[], way: 'allow' | '--allow' = 'allow'): string {
  const accepting = way === 'allow' ? allowSetting(warnings) : `--allow ${codesOf(warnings).join(',')}`
  const [verb, object] = warnings.length === 1 ? ['fails', 'it'] : ['fail', 'them']
  return `${counted(warnings.length, 'warning')} ${verb} the run, as "strict" is on. Fix ${object}, or accept ${object} with "${accepting}".`
}

/**
 * The report with another `strict` and further allowed codes. A warning that the run itself allowed stays allowed.
 */
export function withWarningSettings(
  report: Report,
  { strict = report.strict, allow }: Pick<Report, 'strict' | 'allow'>,
): Report {
  if (strict === report.strict && !allow?.length) return report
  const changed = {
    ...report,
    strict: strict || undefined,
    warnings: withoutAllowed(reportWarnings(report), allow),
  }
  const failedOnlyByWarnings = report.strict === true && reportWarnings(report).length > 0
  const isClean = !report.tests.some((test) => failsRun(test) || isUnfinished(test))
  if (report.result === 'interrupted') return changed
  const passes =
    (report.result === 'passed' || (failedOnlyByWarnings && isClean)) && runFailures(changed).length === 0
  return { ...changed, result: passes ? 'passed' : 'failed' }
}
