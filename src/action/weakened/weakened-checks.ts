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
import { findInThread } from './thread.js'
import { CHECK_INPUTS, type CheckInputs, type RunningStep } from './workflow-step.js'

/** A comparison with the base commit's suite, which waits for the tests to run. */
export interface PendingChecks {
  /** What the run needs, to keep the outputs that are to be judged again. */
  readonly flags: readonly string[]
  finish(report: Report): Promise<Weakening[]>
}

/** Compares the suite's settings with the base commit's. `folder` is for scratch, and must last until `finish`. */
export async function compareChecks(
  job: CurrentJob,
  { repository, base, files: all }: PullRequestEdits,
  folder: string,
): Promise<PendingChecks> {
  // A submodule's old files are not in the checkout, so both sides see its new ones.
  const files = all.filter(({ isSubmodule }) => !isSubmodule)
  const originals = join(folder, 'originals')
  const inBase = files.filter(({ kind }) => kind !== 'added').map(({ path }) => path)
  await exportFiles(repository, base, inBase, originals)
  const edits = { root: realpathSync(repository.root), paths: files.map(({ path }) => path), originals }
  const task = { step: runningStep(job), edits }
  const timeout = Number(getInput('timeout')) || 0

  const settings = await findInThread({ ...task, folder: join(folder, 'base') }, timeout)
  const found = settings.flatMap((progress) => progress.found)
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
      return redactData([...found, ...measured.flatMap((progress) => progress.found)])
    },
  }
}

function runningStep({ trigger }: CurrentJob): RunningStep {
  return {
    inputs: Object.fromEntries(CHECK_INPUTS.map((name) => [name, getInput(name)])) as CheckInputs,
    job: trigger.job ?? '',
    action: process.env.GITHUB_ACTION_REPOSITORY ?? '',
    workflow: /\.github\/workflows\/[^@]+/.exec(process.env.GITHUB_WORKFLOW_REF ?? '')?.[0] ?? '',
  }
}
