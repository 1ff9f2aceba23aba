import { createHash } from 'node:crypto'
import { relativePath } from '../../base/paths.js'
import { checkoutPathOf } from './checkout-path.js'
import type { Inputs } from './inputs.js'
import { type MatrixPlace, matrixPlace } from './matrix.js'
import { redact } from './secrets.js'
import type { Trigger } from './trigger.js'

/** What tells this use of the Action from others in the same run, and finds it again in later runs. */
export interface StepIdentity {
  /** Names the comment, the issue and the artifact. */
  readonly key: string
  /** Shared by the shards of one leg. */
  readonly leg: string
  readonly dir: string
  /** The `path:` of the checkout that holds `dir`. */
  readonly checkoutPath: string
  /** The `key` input, else the matrix values. */
  readonly variant: string
  readonly place: MatrixPlace
}

export function identify(inputs: Inputs, trigger: Trigger): StepIdentity {
  const place = matrixPlace(inputs.matrix, inputs.shard)
  const dir = relativePath(process.cwd(), inputs.testDir)
  const { workflow, job } = trigger
  const leg = digest(inputs.key || [workflow, job, process.platform, dir, inputs.filters, place.values])
  const variant = redact(inputs.key || [...place.values, ...inputs.filters].join(', '))
  return { key: digest([leg, inputs.shard]), leg, dir, checkoutPath: checkoutPathOf(dir), variant, place }
}

/** Such as "tests (gfortran, shard 1/2)". */
export function legLabel(dir: string, ...qualifiers: string[]): string {
  const given = qualifiers.filter(Boolean)
  return given.length > 0 ? `${dir} (${given.join(', ')})` : dir
}

export function digest(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 8)
}
