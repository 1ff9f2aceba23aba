import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { info } from '@actions/core'
import { plainCause } from '../../base/system-error.js'
import type { BisectResult } from '../../commands/bisect/bisect-result.js'
import type { BisectionFinding } from '../../report/workflow-result.js'
import { selectIds, startCommand } from '../command/start-command.js'
import { fetchContents, fetchHistory } from '../git/fetch.js'
import { lfsVariables, openRepository } from '../git/repository.js'
import { branchRuns } from '../github/workflow-runs.js'
import { flagIfSet } from '../runner/inputs.js'
import type { CurrentJob } from '../runner/job.js'
import { orWarn } from '../runner/log.js'
import { redactData } from '../runner/secrets.js'

/** Looks for the commit, since the workflow's last green run on this branch, that broke these tests. */
export async function findFirstBadCommit(job: CurrentJob, ids: readonly string[]): Promise<BisectionFinding> {
  try {
    return redactData(await bisect(job, ids))
  } catch (error) {
    return redactData({ obstacle: plainCause(error) })
  }
}

async function bisect(job: CurrentJob, ids: readonly string[]): Promise<BisectionFinding> {
  const { inputs, trigger } = job
  const good = await lastGreenCommit(job)
  if (good === undefined)
    return { obstacle: 'This workflow has no earlier green run on this branch to start from.' }
  if (good === trigger.commit) {
    return {
      obstacle:
        'This very commit passed before, so look for a change in the runner, a dependency or a flaky test.',
    }
  }
  const repository = await openRepository(job)
  await fetchHistory(repository, trigger.commit)
  // A failed fetch is only a warning, as the bisection reports any file that it needs and lacks.
  await orWarn('Could not fetch the files of earlier commits', () =>
    fetchContents(repository, good, trigger.commit),
  )
  info(`Bisecting from ${good.slice(0, 7)}, the commit of the last green run.`)
  const file = join(job.scratch, 'bisect.json')
  const { stderrTail } = await startCommand(
    job,
    'bisect',
    [
      `--good=${good}`,
      `--json=${file}`,
      selectIds(job, ids),
      ...flagIfSet('build', inputs.build),
      ...flagIfSet('retries', inputs.retries),
    ],
    await lfsVariables(repository),
  )
  if (!existsSync(file)) return { obstacle: stderrTail || 'The bisection ended without a result.' }
  const result: BisectResult = JSON.parse(readFileSync(file, 'utf8'))
  if (result.outcome === 'inconclusive') return { obstacle: result.message }
  return { suspects: result.outcome === 'found' ? [result.commit] : result.candidates }
}

async function lastGreenCommit(job: CurrentJob): Promise<string | undefined> {
  const { runId, branch } = job.trigger
  return (await branchRuns(job, { branch, status: 'success' })).find(({ id }) => id < runId)?.head_sha
}
