import { existsSync, readFileSync } from 'node:fs'
import { join, posix } from 'node:path'
import * as v from 'valibot'
import type { Weakening } from '../../report/markdown/account.js'
import type { Edits } from './base-folder.js'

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

/** The step that is running, as far as the runner tells it. */
export interface RunningStep {
  readonly inputs: CheckInputs
  readonly job: string
  /** `owner/name` of the Action. Empty with `uses: ./`. */
  readonly action: string
  /** The path of the run's workflow. The step may be in another that this one calls. */
  readonly workflow: string
}

interface Step {
  readonly job: string
  readonly name: string
  readonly inputs: Readonly<Record<string, string>>
  readonly continueOnError: string
}

const text = v.fallback(v.string(), '')
const STEP = v.object({
  uses: text,
  id: text,
  name: text,
  with: v.fallback(v.record(v.string(), text), {}),
  'continue-on-error': text,
})
const JOB = v.object({ steps: v.fallback(v.array(STEP), []), 'continue-on-error': text })
const WORKFLOW = v.fallback(v.object({ jobs: v.record(v.string(), JOB) }), { jobs: {} })

/** The inputs that this step has in the base commit's workflow, and what else the workflow's edit weakens. */
export async function stepInBase(
  running: RunningStep,
  { root, paths, originals }: Edits,
): Promise<{ inputs: CheckInputs; found: Weakening[] }> {
  const edited = paths.filter((path) => /^\.github\/workflows\/[^/]+\.ya?ml$/.test(path))
  for (const path of edited.length > 0 ? new Set([running.workflow, ...edited].filter(Boolean)) : []) {
    const steps = await stepsIn(join(root, path), running.action)
    const now = steps.find((step) => step.job === running.job && hasInputs(step, running.inputs))
    if (!now) continue
    const was = counterpart(now, steps, await stepsIn(join(originals, path), running.action))
    if (was) return compareSteps(was, now, running.inputs)
    break
  }
  return { inputs: running.inputs, found: [] }
}

async function stepsIn(path: string, action: string): Promise<Step[]> {
  if (!existsSync(path)) return []
  const { parse } = await import('yaml')
  let document: unknown
  try {
    // This schema leaves every value as text, as the runner hands it over.
    document = parse(readFileSync(path, 'utf8'), { schema: 'failsafe', logLevel: 'error' })
  } catch {
    // GitHub does not run such a workflow either.
    return []
  }
  const isAction = (uses: string): boolean =>
    action ? uses.toLowerCase().startsWith(`${action.toLowerCase()}@`) : uses.startsWith('./')
  return Object.entries(v.parse(WORKFLOW, document).jobs).flatMap(([job, settings]) =>
    settings.steps
      .filter((step) => isAction(step.uses) && ['run', undefined].includes(step.with.mode))
      .map((step) => ({
        job,
        name: step.id || step.name,
        inputs: step.with,
        continueOnError:
          [step, settings].map((each) => each['continue-on-error']).find((on) => on && on !== 'false') ?? '',
      })),
  )
}

function inputOf({ inputs }: Pick<Step, 'inputs'>, name: keyof CheckInputs): string {
  const value = inputs[name]?.trim() ?? ''
  return name === 'test-dir' ? posix.normalize(`${value || 'tests'}/`) : value
}

function isExpression(value: string): boolean {
  return value.includes('${{')
}

/** The runner passes a number in its own spelling, such as 1E-06 for 1e-6. */
function hasInputs(step: Step, inputs: CheckInputs): boolean {
  return CHECK_INPUTS.every((name) => {
    const [written, given] = [inputOf(step, name), inputOf({ inputs }, name)]
    const isSameNumber = written !== '' && given !== '' && Number(written) === Number(given)
    return isExpression(written) || isSameNumber || written.toLowerCase() === given.toLowerCase()
  })
}

/** The step that `step` was before the edit. A step that is unchanged is its own, and no other's. */
function counterpart(step: Step, after: readonly Step[], before: readonly Step[]): Step | undefined {
  const isAmong = (steps: readonly Step[], one: Step): boolean =>
    steps.some((other) => JSON.stringify(other) === JSON.stringify(one))
  if (isAmong(before, step)) return step
  const likeness = (other: Step): number =>
    4 * Number(inputOf(other, 'test-dir') === inputOf(step, 'test-dir')) +
    2 * Number(other.job === step.job) +
    Number(other.name === step.name)
  return before
    .filter((other) => !isAmong(after, other) && likeness(other) > 1)
    .sort((a, b) => likeness(b) - likeness(a))[0]
}

function compareSteps(was: Step, now: Step, given: CheckInputs): { inputs: CheckInputs; found: Weakening[] } {
  const inputs = { ...given }
  const found: Weakening[] = []
  for (const name of CHECK_INPUTS.filter((each) => inputOf(was, each) !== inputOf(now, each))) {
    if (!isExpression(inputOf(was, name))) inputs[name] = inputOf(was, name)
    else
      found.push({
        kind: 'unjudged',
        reason: `the input "${name}" has changed, and its old value is an expression`,
      })
  }
  if (now.continueOnError && now.continueOnError !== was.continueOnError) {
    const before = was.continueOnError || undefined
    found.push({ kind: 'loosened', setting: 'continue-on-error', before, after: now.continueOnError })
  }
  return { inputs, found }
}
