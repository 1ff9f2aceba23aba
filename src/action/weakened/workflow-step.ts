import type { Weakening } from '../../report/workflow-result.js'
import type { Edits } from './base-folder.js'
import { lostLegs, lostShards, removedStep } from './lost-jobs.js'
import { inputOf, isExpression, isWorkflow, stepsOnBothSides, type WorkflowStep } from './workflow-files.js'

/** The Action's inputs that decide what is checked. */
export const CHECK_INPUTS = [
  'test-dir',
  'shell',
  'tolerance',
  'rel-tolerance',
  'filter',
  'retries',
  'strict',
  'allow',
] as const

export type CheckInputs = Readonly<Record<(typeof CHECK_INPUTS)[number], string>>

/** What the runner says about the step that is running. */
export interface RunningStep {
  readonly inputs: CheckInputs
  readonly job: string
  /** `owner/name` of the Action. Empty with `uses: ./`. */
  readonly action: string
  /** The path of the run's workflow. The step may be in another that this one calls. */
  readonly workflow: string
}

/** The inputs that this step has in the base commit's workflow, and what else the workflow's edit weakens. */
export async function stepInBase(
  running: RunningStep,
  edits: Edits,
): Promise<{ inputs: CheckInputs; found: Weakening[] }> {
  if (!edits.paths.some(isWorkflow)) return { inputs: running.inputs, found: [] }
  const { before, after } = await stepsOnBothSides(running.action, edits)
  const { was, now } = findRunningStep(running, edits, before, after)
  const removed = removedSteps(before.filter(isCheck), after.filter(isCheck)).map(removedStep)
  if (!was || !now) return { inputs: running.inputs, found: removed }
  const { inputs, found } = compareSteps(was, now, running.inputs)
  const beside = (one: WorkflowStep, all: readonly WorkflowStep[]): WorkflowStep[] =>
    all.filter((step) => step.file === one.file && inputOf(step, 'test-dir') === inputOf(one, 'test-dir'))
  const shards = lostShards(beside(was, before), beside(now, after))
  return { inputs, found: [...found, ...lostLegs(was, now), ...shards, ...removed] }
}

/** For a step that runs with `regen` and `regen-to: artifact`, and so passes any output: which of the two is new. */
export async function newRegenInputs(running: RunningStep, edits: Edits): Promise<Weakening[]> {
  const { before, after } = await stepsOnBothSides(running.action, edits)
  // A job may test a folder in one step and regenerate it in the next, with the same other inputs.
  const { was, now } = findRunningStep(
    running,
    edits,
    before,
    after,
    (step) => inputOf(step, 'regen-to') !== '',
  )
  if (!was || !now) return []
  return ['regen', 'regen-to'].flatMap((setting): Weakening[] => {
    const [old, current] = [inputOf(was, setting), inputOf(now, setting)]
    return isSameValue(old, current)
      ? []
      : [{ kind: 'loosened', setting, before: old || undefined, after: current }]
  })
}

/** The running step as the pull request's workflow writes it, and as the base commit's did. */
function findRunningStep(
  running: RunningStep,
  edits: Edits,
  before: readonly WorkflowStep[],
  after: readonly WorkflowStep[],
  fits: (step: WorkflowStep) => boolean = () => true,
): { was?: WorkflowStep; now?: WorkflowStep } {
  const alike = after.filter(
    (step) => step.job === running.job && hasInputs(step, running.inputs) && fits(step),
  )
  const now =
    alike.find(({ file, callers }) => [file, ...callers].includes(running.workflow)) ??
    alike.find(({ file, callers }) => [file, ...callers].some((path) => edits.paths.includes(path)))
  return { was: now && counterpart(now, after, before), now }
}

function isCheck(step: WorkflowStep): boolean {
  return inputOf(step, 'regen').toLowerCase() !== 'true'
}

/** Jobs that become the legs of one matrix are not lost. */
function removedSteps(before: readonly WorkflowStep[], after: readonly WorkflowStep[]): WorkflowStep[] {
  if (after.length >= before.length) return []
  const kept = after.map((step) => counterpart(step, after, before))
  const newMatrices = after.filter((step, index) => hasMatrix(step) && !hasMatrix(kept[index]))
  return before.filter(
    (step) =>
      !kept.includes(step) &&
      !newMatrices.some((other) => inputOf(other, 'test-dir') === inputOf(step, 'test-dir')),
  )
}

function hasMatrix(step: WorkflowStep | undefined): boolean {
  return step !== undefined && (!step.matrix || Object.keys(step.matrix).length > 0)
}

/** The runner passes a number in its own spelling, such as 1E-06 for 1e-6. */
function isSameValue(written: string, given: string): boolean {
  const isSameNumber = written !== '' && given !== '' && Number(written) === Number(given)
  return isSameNumber || written.trim().toLowerCase() === given.toLowerCase()
}

function hasInputs(step: WorkflowStep, inputs: CheckInputs): boolean {
  return CHECK_INPUTS.every(
    (name) =>
      isExpression(inputOf(step, name)) || isSameValue(inputOf(step, name), inputOf({ inputs }, name)),
  )
}

/** Finds what `step` was before the edit. A step that is unchanged is paired only with itself. */
function counterpart(
  step: WorkflowStep,
  after: readonly WorkflowStep[],
  before: readonly WorkflowStep[],
): WorkflowStep | undefined {
  const identicalTo = (steps: readonly WorkflowStep[], one: WorkflowStep): WorkflowStep | undefined =>
    steps.find((other) => JSON.stringify(other) === JSON.stringify(one))
  const unchanged = identicalTo(before, step)
  if (unchanged) return unchanged
  const likeness = (other: WorkflowStep): number =>
    4 * Number(inputOf(other, 'test-dir') === inputOf(step, 'test-dir')) +
    2 * Number(other.job === step.job) +
    Number(other.name === step.name)
  // A step that stays in its own file is not also the origin of one in another.
  const mayHaveMoved = (other: WorkflowStep): boolean =>
    other.file === step.file || !after.some(({ file, job }) => file === other.file && job === other.job)
  return before
    .filter((other) => mayHaveMoved(other) && !identicalTo(after, other) && likeness(other) > 1)
    .sort(
      (a, b) => likeness(b) - likeness(a) || Number(b.file === step.file) - Number(a.file === step.file),
    )[0]
}

function compareSteps(
  was: WorkflowStep,
  now: WorkflowStep,
  given: CheckInputs,
): { inputs: CheckInputs; found: Weakening[] } {
  const inputs = { ...given }
  const found: Weakening[] = []
  for (const name of CHECK_INPUTS) {
    const old = oldValue(name, was, now, given[name])
    inputs[name] = old ?? given[name]
    if (old === undefined)
      found.push({
        kind: 'not-compared',
        reason: `the input "${name}" has changed, and its old value is an expression`,
      })
  }
  if (now.continueOnError && now.continueOnError !== was.continueOnError) {
    const before = was.continueOnError || undefined
    found.push({ kind: 'loosened', setting: 'continue-on-error', before, after: now.continueOnError })
  }
  return { inputs, found }
}

/** The value that an input had for this job. Returns undefined where only the runner could work it out. */
function oldValue(
  name: keyof CheckInputs,
  was: WorkflowStep,
  now: WorkflowStep,
  given: string,
): string | undefined {
  const written = inputOf(was, name)
  if (!isExpression(written)) return written === inputOf(now, name) ? given : written
  const [before = [], after = []] = [was.choices[name], now.choices[name]]
  if (before.some((value) => isSameValue(value, given))) return given
  const [gone, another] = new Set(before.filter((value) => !after.includes(value)))
  if (gone === undefined) return written === inputOf(now, name) ? given : undefined
  return another === undefined && !isExpression(gone) ? gone : undefined
}
