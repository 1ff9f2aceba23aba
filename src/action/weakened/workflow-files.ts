import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join, posix } from 'node:path'
import * as v from 'valibot'
import type { Edits } from './base-folder.js'

const FOLDER = '.github/workflows'

/** A step of a workflow that runs the tests. */
export interface WorkflowStep {
  readonly file: string
  /** The workflows that call its own. */
  readonly callers: readonly string[]
  readonly job: string
  readonly name: string
  readonly inputs: Readonly<Record<string, string>>
  readonly continueOnError: string
  /** The matrix of the step's job. Absent where an expression makes any part of it. */
  readonly matrix?: Readonly<Record<string, readonly unknown[]>>
  /** For each input that is a variable of the workflow, such as a key of the matrix: the values that it takes. */
  readonly choices: Readonly<Record<string, readonly string[]>>
}

const text = v.fallback(v.string(), '')
const texts = v.fallback(v.record(v.string(), text), {})
const anything = v.optional(v.unknown())
const STEP = v.object({
  uses: text,
  id: text,
  name: text,
  env: anything,
  with: texts,
  'continue-on-error': text,
})
const JOB = v.object({
  uses: text,
  with: texts,
  steps: v.fallback(v.array(STEP), []),
  env: anything,
  strategy: anything,
  'continue-on-error': text,
})
const WORKFLOW = v.object({ on: anything, env: anything, jobs: v.record(v.string(), JOB) })
const CALLABLE = v.object({
  workflow_call: v.object({ inputs: v.record(v.string(), v.object({ default: text })) }),
})
const STRATEGY = v.optional(
  v.object({ matrix: v.optional(v.record(v.string(), v.array(v.unknown())), {}) }),
  {},
)

type Workflow = v.InferOutput<typeof WORKFLOW>

export function isWorkflow(path: string): boolean {
  return /^\.github\/workflows\/[^/]+\.ya?ml$/.test(path)
}

/** The steps of all workflows, without the pull request's edits and with them. `action` is empty for `uses: ./`. */
export async function stepsOnBothSides(
  action: string,
  { root, paths, originals }: Edits,
): Promise<{ before: WorkflowStep[]; after: WorkflowStep[] }> {
  const present = existsSync(join(root, FOLDER)) ? readdirSync(join(root, FOLDER)) : []
  const files = new Set([...paths, ...present.map((name) => `${FOLDER}/${name}`)].filter(isWorkflow))
  const { parse } = await import('yaml')
  const read = (folderOf: (file: string) => string): WorkflowStep[] => {
    const workflows = [...files].flatMap((file): [string, Workflow][] => {
      try {
        const source = readFileSync(join(folderOf(file), file), 'utf8')
        // This schema leaves every value as text, as the runner hands it over.
        return [[file, v.parse(WORKFLOW, parse(source, { schema: 'failsafe', logLevel: 'error' }))]]
      } catch {
        // The file is on the other side only, or GitHub would not run it either.
        return []
      }
    })
    return stepsIn(workflows, action)
  }
  return { before: read((file) => (paths.includes(file) ? originals : root)), after: read(() => root) }
}

function stepsIn(workflows: readonly (readonly [string, Workflow])[], action: string): WorkflowStep[] {
  const isAction = (uses: string): boolean =>
    action ? uses.toLowerCase().startsWith(`${action.toLowerCase()}@`) : uses.startsWith('./')
  const calls = workflows.flatMap(([from, { jobs }]) => Object.values(jobs).map((job) => ({ ...job, from })))
  return workflows.flatMap(([file, { on, env, jobs }]) => {
    const callers = calls.filter(({ uses }) => uses === `./${file}`)
    const declared = Object.entries(v.is(CALLABLE, on) ? on.workflow_call.inputs : {})
    const defaults = Object.fromEntries(declared.map(([name, input]) => [name, input.default ?? '']))
    const passed = callers.map((caller) => ({ ...defaults, ...caller.with }))
    return Object.entries(jobs).flatMap(([job, settings]) => {
      const strategy = v.safeParse(STRATEGY, settings.strategy)
      return settings.steps
        .filter((step) => isAction(step.uses) && ['run', undefined].includes(step.with.mode))
        .map((step) => ({
          file,
          callers: callers.map(({ from }) => from),
          job,
          name: step.id || step.name,
          inputs: step.with,
          matrix: strategy.success ? strategy.output.matrix : undefined,
          choices: choicesOf(step.with, {
            matrix: [settings.strategy],
            env: [step.env, settings.env, env],
            inputs: [passed],
          }),
          continueOnError:
            [step, settings].map((each) => each['continue-on-error']).find((is) => is && is !== 'false') ??
            '',
        }))
    })
  })
}

/** Several places may set a context such as `env`. The first place that has the name wins. */
function choicesOf(
  inputs: WorkflowStep['inputs'],
  contexts: Readonly<Record<string, readonly unknown[]>>,
): WorkflowStep['choices'] {
  const entries = Object.entries(inputs).map(([name, written]) => {
    const [, context = '', key = ''] =
      /^\$\{\{\s*(matrix|env|inputs)(?:\.[\w-]+)*\.([\w-]+)\s*\}\}$/.exec(written) ?? []
    const places = contexts[context] ?? []
    return [name, places.map((place) => valuesAt(place, key)).find(({ length }) => length > 0) ?? []]
  })
  return Object.fromEntries(entries)
}

/** The texts under `key`, at any depth, as `include` may hold it too. */
export function valuesAt(node: unknown, key: string): string[] {
  if (typeof node !== 'object' || node === null) return []
  return Object.entries(node).flatMap(([name, value]) =>
    name === key ? [value].flat().filter((each) => typeof each === 'string') : valuesAt(value, key),
  )
}

export function inputOf({ inputs }: Pick<WorkflowStep, 'inputs'>, name: string): string {
  const value = inputs[name]?.trim() ?? ''
  return name === 'test-dir' ? posix.normalize(`${value || 'tests'}/`) : value
}

export function isExpression(value: string): boolean {
  return value.includes('${{')
}
