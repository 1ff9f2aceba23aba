import { visibleLine } from '../base/display.js'
import { byCodeUnit, byId } from '../base/order.js'
import { UsageError } from '../base/usage-error.js'
import { type Warning, withoutAllowed } from '../base/warning.js'
import type { Report } from './report.js'
import { countStatuses } from './verdict.js'
import { joinWarnings, reportWarnings, runFailures } from './warnings.js'

interface NamedReport {
  /** The file or artifact that the report came from, for messages. */
  readonly name: string
  readonly report: Report
}

const MOST_LISTED = 10

/** One report from the shards of one run, or from unsharded runs of different tests in one folder. */
export function mergeNamedReports(named: readonly NamedReport[]): Report {
  const [first] = named
  if (!first) throw new UsageError('There is no report to merge. Name the JSON reports of the shards.')
  for (const other of named) requireSameRun(first, other)
  requireEveryShardOnce(named)
  requireEachTestOnce(named)

  const reports = named.map(({ report }) => report)
  const tests = reports.flatMap((report) => report.tests).sort(byId)
  if (tests.length === 0) throw new UsageError(`${first.name}: no tests ran in any report. Check the runs.`)
  const { shard: _, ...common } = first.report
  const merged: Report = {
    ...common,
    result:
      (['interrupted', 'failed'] as const).find((bad) => reports.some(({ result }) => result === bad)) ??
      'passed',
    startedAt: reports.map(({ startedAt }) => startedAt).sort(byCodeUnit)[0] ?? common.startedAt,
    durationMs: reports.reduce((longest, { durationMs }) => Math.max(longest, durationMs), 0),
    counts: countStatuses(tests),
    tests,
    orphans: [...new Set(reports.flatMap(({ orphans }) => orphans))].sort(byCodeUnit),
    ...joinedWarningsAndProblems(named),
  }
  return merged.result === 'passed' && runFailures(merged).length > 0
    ? { ...merged, result: 'failed' }
    : merged
}

function joinedWarningsAndProblems(
  named: readonly NamedReport[],
): Pick<Report, 'warnings' | 'strict' | 'problems'> {
  if (named.length === 1) return {}
  const reports = named.map(({ report }) => report)
  const problems = [...new Set(reports.flatMap((report) => report.problems ?? []))]
  return {
    warnings: joinWarnings([
      ...reports.flatMap(reportWarnings),
      ...withoutAllowed(differingShardWarnings(named), reports[0]?.allow),
    ]),
    ...(reports.some(({ strict }) => strict) && { strict: true }),
    ...(problems.length > 0 && { problems }),
  }
}

/** The merged report gives only the first shard's settings, so a shard that ran with others gets a warning. */
function differingShardWarnings([first, ...others]: readonly NamedReport[]): Warning[] {
  return others.flatMap((other) => {
    const difference = first?.report.shard && differenceOf(first.report, other.report)
    const message = `${first?.name} and ${other.name} ran ${difference}. Run every shard alike, on one commit`
    return difference ? [{ code: 'shards-differ', message: visibleLine(message) }] : []
  })
}

function differenceOf(a: Report, b: Report): string | undefined {
  const [ours, theirs] = [a, b].map(({ flags }) => flags.join(' ') || 'none')
  if (ours !== theirs) return `with different flags (${ours}, and ${theirs})`
  if (a.platform !== b.platform) return `on different platforms (${a.platform} and ${b.platform})`
  const differs = a.shard?.settings && b.shard?.settings && a.shard.settings !== b.shard.settings
  return differs
    ? 'with a different oracle.yml, or with different options such as --regen or --retries'
    : undefined
}

function requireSameRun(first: NamedReport, other: NamedReport): void {
  const [a, b] = [first.report, other.report]
  const both = `${first.name} and ${other.name}`
  if (a.shard?.total !== b.shard?.total) {
    const [one, two] = [a, b].map(({ shard }) =>
      shard ? `shard ${shard.index}/${shard.total}` : 'a whole run',
    )
    throw new UsageError(`${both} are split differently (${one} and ${two}). Merge the shards of one run.`)
  }
  if (a.shard?.suite !== b.shard?.suite) {
    throw new UsageError(
      `${both} are shards of different sets of tests. Run every shard on one commit, with one filter.`,
    )
  }
  // Shards may start in different folders, and their digest already shows that they belong together.
  if (!a.shard && a.dir !== b.dir) {
    throw new UsageError(
      `${both} are for different test folders (${a.dir} and ${b.dir}). Report each folder apart.`,
    )
  }
}

function requireEveryShardOnce(named: readonly NamedReport[]): void {
  const total = named[0]?.report.shard?.total
  if (total === undefined) return
  const seen = new Map<number | undefined, string>()
  for (const { name, report } of named) {
    const index = report.shard?.index
    const earlier = seen.get(index)
    if (earlier !== undefined)
      throw new UsageError(
        `Shard ${index}/${total} is repeated, in ${earlier} and ${name}. Give each shard once.`,
      )
    seen.set(index, name)
  }
  const missing = Array.from({ length: total }, (_, index) => index + 1).filter((index) => !seen.has(index))
  if (missing.length === 0) return
  const listed = missing
    .slice(0, MOST_LISTED)
    .map((index) => `${index}/${total}`)
    .join(', ')
  const more = missing.length > MOST_LISTED ? ` and ${missing.length - MOST_LISTED} more` : ''
  const subject = missing.length === 1 ? `Shard ${listed} is` : `Shards ${listed}${more} are`
  throw new UsageError(`${subject} missing, so some tests have no verdict. Give the report of every shard.`)
}

function requireEachTestOnce(named: readonly NamedReport[]): void {
  const seen = new Map<string, string>()
  for (const { name, report } of named) {
    for (const { id } of report.tests) {
      const earlier = seen.get(id)
      if (earlier !== undefined)
        throw new UsageError(
          `The test "${id}" is repeated, in ${earlier} and ${name}. Give each report once.`,
        )
      seen.set(id, name)
    }
  }
}
