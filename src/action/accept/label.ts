import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import * as v from 'valibot'
import type { CurrentJob } from '../runner/job.js'

export const ACCEPT_LABEL = 'accept-oracles'

const WORKFLOW = v.object({
  jobs: v.record(v.string(), v.object({ steps: v.optional(v.array(v.unknown()), []) })),
  on: v.record(v.string(), v.unknown()),
})
const ON_LABEL = v.object({
  types: v.union([v.literal('labeled'), v.pipe(v.array(v.string()), v.includes('labeled'))]),
})
const ACCEPT_STEP = v.object({ with: v.object({ mode: v.literal('accept') }) })

/** Whether adding the label to this run's pull request would start a workflow that can commit to it. */
export async function labelWorks({ identity, trigger }: CurrentJob): Promise<boolean> {
  const folder = join(identity.checkoutPath, '.github/workflows')
  if (trigger.event !== 'pull_request' || trigger.isFromFork || !existsSync(folder)) return false
  const { parse } = await import('yaml')
  return readdirSync(folder).some((name) => {
    try {
      return (
        /\.ya?ml$/.test(name) &&
        acceptsOnLabel(parse(readFileSync(join(folder, name), 'utf8'), { logLevel: 'error' }))
      )
    } catch {
      // GitHub does not run a workflow that cannot be read either.
      return false
    }
  })
}

function acceptsOnLabel(workflow: unknown): boolean {
  const { success, output } = v.safeParse(WORKFLOW, workflow)
  return (
    success &&
    [output.on.pull_request, output.on.pull_request_target].some((event) => v.is(ON_LABEL, event)) &&
    Object.values(output.jobs).some(({ steps }) => steps.some((step) => v.is(ACCEPT_STEP, step)))
  )
}
