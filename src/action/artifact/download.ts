import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { ArtifactClient, FindOptions, Artifact as ListedArtifact } from '@actions/artifact'
import { unzipSync } from 'fflate'
import * as v from 'valibot'
import { plainCause } from '../../base/system-error.js'
import { ARTIFACT_REPORT, ARTIFACT_RUN } from '../../oracle/artifact-layout.js'
import { isAcceptable } from '../../report/acceptable.js'
import { parseReport } from '../../report/read-report.js'
import type { Report } from '../../report/report.js'
import type { UploadedArtifact } from '../../report/workflow-result.js'
import { explainFailedRequest } from '../github/failed-request.js'
import type { CurrentJob } from '../runner/job.js'
import { redactData } from '../runner/secrets.js'
import { RUN_RECORD, type RunRecord } from './run-record.js'
import { ARTIFACT_NAME, artifactClient } from './service.js'

const MIB = 1 << 20
const MAX_ZIP_BYTES = 512 * MIB
const MAX_JSON_BYTES = 64 * MIB
const MAX_JSON_BYTES_IN_ALL = 256 * MIB

/** What one job uploaded. */
export interface Upload {
  readonly record: RunRecord
  readonly report?: Report
  readonly artifact: UploadedArtifact
}

/** The path at which `downloadResults` saves an artifact, when `keepsZips` is set. */
export function zipPath({ scratch }: CurrentJob, { id }: Pick<UploadedArtifact, 'id'>): string {
  return join(scratch, `artifact-${id}.zip`)
}

/** Reads this Action's artifacts of the run. Nothing in them is unpacked to disk or trusted. */
export async function downloadResults(
  job: CurrentJob,
  isWanted: (name: string, id: number) => boolean = () => true,
  { keepsZips = false }: { readonly keepsZips?: boolean } = {},
): Promise<{ uploads: Upload[]; problems: string[] }> {
  const client = await artifactClient(job.trigger)
  const { artifacts } = await client.listArtifacts(findOptions(job)).catch((error: unknown) => {
    throw job.trigger.isOtherRun ? explainFailedRequest(error, 'actions: read') : error
  })
  const uploads: Upload[] = []
  const problems: string[] = []
  const budget = { bytes: MAX_JSON_BYTES_IN_ALL }
  for (const listed of artifacts.filter(({ name, id }) => ARTIFACT_NAME.test(name) && isWanted(name, id))) {
    try {
      const zip = await fetchZip(job, client, listed)
      const { record, report } = readContents(zip, budget)
      const acceptable = report?.tests.some(isAcceptable) ?? false
      const artifact = { name: listed.name, id: listed.id, acceptable }
      if (keepsZips && report) writeFileSync(zipPath(job, listed), zip)
      uploads.push({ record, report, artifact })
    } catch (error) {
      problems.push(`The artifact ${listed.name} cannot be read: ${plainCause(error)}`)
    }
  }
  return { uploads, problems }
}

/** The artifacts of the present run need no token. */
function findOptions({ trigger, inputs }: CurrentJob): FindOptions {
  if (!trigger.isOtherRun) return {}
  const [repositoryOwner = '', repositoryName = ''] = trigger.repository.split('/')
  return { findBy: { token: inputs.token, workflowRunId: trigger.runId, repositoryOwner, repositoryName } }
}

async function fetchZip(
  job: CurrentJob,
  client: ArtifactClient,
  { id, size }: ListedArtifact,
): Promise<Buffer> {
  if (size > MAX_ZIP_BYTES) throw new Error(`it is larger than ${MAX_ZIP_BYTES / MIB} MiB.`)
  const path = join(job.scratch, 'download')
  try {
    await client.downloadArtifact(id, { ...findOptions(job), path, skipDecompress: true })
    return readFileSync(join(path, readdirSync(path)[0] ?? ''))
  } finally {
    rmSync(path, { recursive: true, force: true })
  }
}

function readContents(zip: Buffer, budget: { bytes: number }): Pick<Upload, 'record' | 'report'> {
  const entries = unzipSync(zip, {
    // fflate inflates no more than the size that an entry declares.
    filter: ({ name, size, originalSize }) => {
      if (name !== ARTIFACT_RUN && name !== ARTIFACT_REPORT) return false
      const bytes = Math.max(size, originalSize)
      if (bytes > Math.min(MAX_JSON_BYTES, budget.bytes)) throw new Error(`its ${name} is too large.`)
      budget.bytes -= bytes
      return true
    },
  })
  const text = (name: string): string => {
    const bytes = entries[name]
    if (!bytes) throw new Error(`it holds no ${name}.`)
    return new TextDecoder().decode(bytes)
  }
  const parsed = v.safeParse(v.pipe(v.string(), v.parseJson(), RUN_RECORD), text(ARTIFACT_RUN))
  if (!parsed.success) throw new Error(`its ${ARTIFACT_RUN} is not one that this version writes.`)
  const record = parsed.output
  const report =
    record.problem === undefined ? parseReport(text(ARTIFACT_REPORT), ARTIFACT_REPORT) : undefined
  return redactData({ record, report })
}
