import { realpathSync } from 'node:fs'
import { join } from 'node:path'
import { getInput } from '@actions/core'
import { requestOutputs } from '../../engine/kept-outputs.js'
import type { Report } from '../../report/report.js'
import type { Weakening } from '../../report/workflow-result.js'
import { exportFiles } from '../review/edited-files.js'
import type { PullRequestEdits } from '../review/pull-request-edits.js'
import type { CurrentJob } from '../runner/job.js'
import { redactData } from '../runner/secrets.js'
import type { Edits } from './base-folder.js'
import { findInThread } from './thread.js'
import { isWorkflow } from './workflow-files.js'
import { CHECK_INPUTS, type CheckInputs, newRegenInputs, type RunningStep } from './workflow-step.js'

/** A comparison with the base commit's suite, which waits for the tests to run. */
interface PendingChecks {
  /** The flags that make the run keep the outputs that are to be compared again under the old rules. */
  readonly flags: readonly string[]
  finish(report: Report): Promise<Weakening[]>
}

/** Compares the suite's settings with the base commit's. `folder` is for scratch, and must last until `finish`. */
export async function compareChecks(
  job: CurrentJob,
  pullRequest: PullRequestEdits,
  folder: string,
): Promise<PendingChecks> {
  const task = { step: runningStep(job), edits: await exportOriginals(pullRequest, folder) }
  const timeout = Number(getInput('timeout')) || 0

  const settings = await findInThread({ ...task, folder: join(folder, 'base') }, timeout)
  const found = settings.flatMap((batch) => batch.found)
  const ids = settings.flatMap(({ changedTests = [] }) => changedTests)
  const keptOutputs = join(folder, 'outputs')
  requestOutputs(keptOutputs, ids)
  return {
    flags: ids.length > 0 ? [`--keep-outputs=${keptOutputs}`] : [],
    async finish({ tests }: Report): Promise<Weakening[]> {
      const needsRun =
        ids.length > 0 ||
        found.some(({ kind }) => kind === 'removed') ||
        tests.some(({ skippedBy }) => skippedBy)
      // The base is laid out afresh, as the tests may have deleted files that the first one links to.
      const again = { ...task, folder: join(folder, 'base-after-run'), run: { results: tests, keptOutputs } }
      const measured = needsRun ? await findInThread(again, timeout) : []
      return redactData([...found, ...measured.flatMap((batch) => batch.found)])
    },
  }
}

/** Compares only the workflows, for a step that regenerates into its artifact. `folder` is for scratch. */
export async function compareRegenInputs(
  job: CurrentJob,
  pullRequest: PullRequestEdits,
  folder: string,
): Promise<Weakening[]> {
  const files = pullRequest.files.filter(({ path }) => isWorkflow(path))
  if (files.length === 0) return []
  return redactData(
    await newRegenInputs(runningStep(job), await exportOriginals({ ...pullRequest, files }, folder)),
  )
}

async function exportOriginals(
  { repository, base, files: all }: PullRequestEdits,
  folder: string,
): Promise<Edits> {
  // A submodule's old files are not in the checkout, so both sides see its new ones.
  const files = all.filter(({ isSubmodule }) => !isSubmodule)
  const originals = join(folder, 'originals')
  const inBase = files.filter(({ kind }) => kind !== 'added').map(({ path }) => path)
  await exportFiles(repository, base, inBase, originals)
  return { root: realpathSync(repository.root), paths: files.map(({ path }) => path), originals }
}

function runningStep({ trigger }: CurrentJob): RunningStep {
  return {
    inputs: Object.fromEntries(CHECK_INPUTS.map((name) => [name, getInput(name)])) as CheckInputs,
    job: trigger.job ?? '',
    action: process.env.GITHUB_ACTION_REPOSITORY ?? '',
    workflow: /\.github\/workflows\/[^@]+/.exec(process.env.GITHUB_WORKFLOW_REF ?? '')?.[0] ?? '',
  }
}
