import { info } from '@actions/core'
import { plainCause } from '../../base/system-error.js'
import type { Report, TestResult } from '../../report/report.js'
import { failsRun } from '../../report/verdict.js'
import type { BaseFailure } from '../../report/workflow-result.js'
import { downloadResults } from '../artifact/download.js'
import { branchRuns } from '../github/workflow-runs.js'
import { type CurrentJob, inOtherRun } from '../runner/job.js'

/**
 * Finds the failing tests that also fail in this workflow's run of the base commit. Many tokens lack the
 * permission for that, so an error is only logged.
 */
export async function failuresOnBase(job: CurrentJob, base: string, report: Report): Promise<BaseFailure[]> {
  const failing = report.tests.filter(failsRun)
  if (failing.length === 0) return []
  try {
    const earlier = await resultsOnBase(job, base)
    return failing.flatMap((test) => {
      const old = earlier.get(test.id)
      return old && failsRun(old) ? [{ test: test.id, isAlike: failsAlike(old, test) }] : []
    })
  } catch (error) {
    info(`Failures that the base commit has too are not marked: ${plainCause(error)}`)
    return []
  }
}

async function resultsOnBase(job: CurrentJob, base: string): Promise<Map<string, TestResult>> {
  const { identity, inputs } = job
  const runs = await branchRuns(job, { head_sha: base, status: 'completed' })
  const runId = runs.find(({ conclusion }) => conclusion !== 'cancelled')?.id
  if (runId === undefined) throw new Error('this workflow has no finished run of that commit.')
  // A test may have been in another shard, whose key is not known here.
  const isOurs = (name: string): boolean => inputs.shard !== '' || name.includes(identity.key)
  const { uploads } = await downloadResults(inOtherRun(job, runId), isOurs)
  const latestLast = uploads
    .filter(({ record }) => record.leg === identity.leg)
    .sort((a, b) => a.record.attempt - b.record.attempt)
  return new Map(latestLast.flatMap(({ report }) => report?.tests ?? []).map((test) => [test.id, test]))
}

/** A cause in common is not enough: the pull request may have made the failure worse. */
function failsAlike(old: TestResult, test: TestResult): boolean {
  if (old.status !== test.status) return false
  if (test.status === 'error') return old.cause === test.cause
  const [before = [], after = []] = [old, test].map(({ outputs }) => outputs.filter(failsRun))
  const isShared = (a: string | undefined, b: string | undefined): boolean => a !== undefined && a === b
  return (
    before.length === after.length &&
    after.every(({ name, outputSha256, comparison }, index) => {
      const was = before[index]
      const isSameChange =
        isShared(outputSha256, was?.outputSha256) ||
        isShared(comparison?.signature, was?.comparison?.signature)
      return name === was?.name && isSameChange
    })
  )
}
