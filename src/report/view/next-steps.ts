import { visibleLine } from '../../base/display.js'
import { quoteForShell } from '../../base/shell-quote.js'
import { disputedOracle, isAcceptable } from '../acceptable.js'
import { acceptCommand, rerunCommand } from '../commands.js'
import type { Report } from '../report.js'
import { failsRun } from '../verdict.js'
import {
  reportsOf,
  type UploadedArtifact,
  type WorkflowResult,
  type WorkflowRun,
} from '../workflow-result.js'

/** How to reproduce a workflow's failures, and how to accept them. */
export interface NextSteps {
  /** The first failing leg of each test folder. Legs that share a folder share its oracles, so one is enough. */
  readonly legs: readonly LegCommands[]
  /** The label that commits the uploaded output. Absent where adding it would be refused. */
  readonly acceptLabel?: string
}

export interface LegCommands {
  readonly label: string
  readonly rerun: string
  /** Empty where the leg left nothing that may be accepted. */
  readonly accept: readonly string[]
  /** The commands take the output from an artifact, and not from the rerun. */
  readonly isUploaded: boolean
}

export function nextStepsOf(result: WorkflowResult): NextSteps {
  const { legs, workflowRun, regeneration, problems = [] } = result
  const byFolder = new Map<string, LegCommands>()
  for (const { label, report, artifacts } of legs) {
    if (!report?.tests.some(failsRun) || byFolder.has(report.dir)) continue
    const uploads = artifacts.filter(({ acceptable }) => acceptable)
    const offersAccept = !regeneration && report.tests.some(isAcceptable)
    byFolder.set(report.dir, {
      label,
      rerun: rerunOfFailures(report, workflowRun?.launcher),
      accept: offersAccept ? acceptCommands(report, uploads, workflowRun) : [],
      isUploaded: uploads.length > 0,
    })
  }
  const labelWouldWork =
    result.acceptLabel !== undefined &&
    problems.length === 0 &&
    legs.every((leg) => leg.problem === undefined) &&
    disputedOracle(reportsOf(result)) === undefined
  return { legs: [...byFolder.values()], acceptLabel: labelWouldWork ? result.acceptLabel : undefined }
}

function rerunOfFailures(report: Report, launcher: string | undefined): string {
  const failing = report.tests.filter(failsRun)
  const id = failing.length === 1 ? failing[0]?.id : undefined
  // An id with invisible characters could not be copied from the page, so the whole folder is rerun.
  const filter = id && id === visibleLine(id) ? id : undefined
  // Without --ci, the rerun would write the missing oracle and pass.
  const lacksOracle = failing.some(({ outputs }) => outputs.some(({ status }) => status === 'missing'))
  return rerunCommand({ ...report, launcher }, filter, ...(lacksOracle ? ['--ci'] : []))
}

function acceptCommands(
  report: Report,
  uploads: readonly UploadedArtifact[],
  workflowRun: WorkflowRun | undefined,
): string[] {
  return workflowRun && uploads.length > 0
    ? uploads.flatMap((artifact) => acceptFromArtifact(report, artifact, workflowRun))
    : [acceptCommand({ ...report, launcher: workflowRun?.launcher })]
}

/** The two commands that download an artifact and accept its output. */
export function acceptFromArtifact(
  { dir }: Report,
  artifact: UploadedArtifact,
  { serverUrl, repository, runId, launcher }: WorkflowRun,
): string[] {
  // The folder is outside the checkout, so that `git add` cannot pick the download up.
  const folder = `/tmp/results-${artifact.id}`
  // The repository is named because, in a clone of a fork, gh would look for the run in the fork.
  const source = `${new URL(serverUrl).host}/${repository}`.replace(/^github\.com\//, '')
  const download = [String(runId), '-n', artifact.name, '-R', source, '-D', folder].map(quoteForShell)
  return [
    `gh run download ${download.join(' ')}`,
    acceptCommand({ dir, launcher }, undefined, '--from', folder),
  ]
}
