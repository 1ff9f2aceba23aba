import type { Upload } from '../artifact/download.js'
import type { NeededJobs } from '../runner/needs.js'
import type { Trigger } from '../runner/trigger.js'

const ENDINGS: Readonly<Record<string, string>> = {
  failure: 'failed, but uploaded no failing result. See its log',
  cancelled: 'was cancelled',
  skipped: 'was skipped, so it tested nothing',
}

/** One problem for each needed job that did not succeed, unless its own upload shows why. */
export function unexplainedJobs(needs: NeededJobs, uploads: readonly Upload[]): string[] {
  const failing = uploads.filter(fails).map(({ record }) => record.job)
  // A job of a reusable workflow reports under its own name, not under its caller's.
  const isExplained = (job: string): boolean => failing.some((name) => name === job || !needs.has(name))
  return [...needs]
    .filter(([job, result]) => result !== 'success' && !(result === 'failure' && isExplained(job)))
    .map(([job, result]) => `The job "${job}" ${ENDINGS[result] ?? `ended as ${result}`}.`)
}

/** A finished run may have failed in a job that has nothing to do with the tests, so this is only a notice. */
export function unexplainedRun({ conclusion }: Trigger, uploads: readonly Upload[]): string[] {
  return conclusion === undefined || conclusion === 'success' || uploads.some(fails)
    ? []
    : [
        'The run did not succeed, though it uploaded no failing result. See whether a job failed before it could report.',
      ]
}

function fails({ record, report }: Upload): boolean {
  return report?.result !== 'passed' || record.problems.length > 0
}
