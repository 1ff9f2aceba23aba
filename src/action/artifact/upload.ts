import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { plainCause } from '../../base/system-error.js'
import { isAcceptable } from '../../report/acceptable.js'
import type { Report } from '../../report/report.js'
import type { UploadedArtifact } from '../../report/workflow-result.js'
import type { CurrentJob } from '../runner/job.js'
import { warn } from '../runner/log.js'
import type { RunRecord } from './run-record.js'
import { artifactClient, artifactName } from './service.js'
import { stage } from './stage.js'

/** A matrix has at most this many jobs, so no more than this can ask for the same artifact name. */
const MAX_JOBS_WITH_ONE_NAME = 256

export async function uploadResults(
  job: CurrentJob,
  record: RunRecord,
  report: Report | undefined,
): Promise<UploadedArtifact> {
  const client = await artifactClient(job.trigger)
  const folder = join(job.scratch, 'artifact')
  const options = { retentionDays: job.inputs.retentionDays }
  try {
    const staged = await stage(folder, record, report)
    const { name, id } = await underFreeName(artifactName(job), async (candidate) => {
      const response = await client.uploadArtifact(candidate, [...staged.files], folder, options)
      return response.id ?? 0
    })
    return {
      name,
      id,
      acceptable: staged.report?.tests.some(isAcceptable) ?? false,
    }
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}

async function underFreeName(
  wanted: string,
  upload: (name: string) => Promise<number>,
): Promise<{ name: string; id: number }> {
  for (let number = 1; ; number++) {
    const name = number === 1 ? wanted : `${wanted}-${number}`
    try {
      const id = await upload(name)
      if (number > 1) {
        warn(
          `The artifact name ${wanted} was taken, so this one is ${name}. If several jobs or steps run this suite, give each its own "key".`,
        )
      }
      return { name, id }
    } catch (error) {
      if (!plainCause(error).includes('(409)') || number === MAX_JOBS_WITH_ONE_NAME) throw error
    }
  }
}
