import { existsSync, writeFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { realPath } from '../../base/paths.js'
import { sha256 } from '../../oracle/store.js'
import type { CurrentJob } from '../runner/job.js'

const NOTICE =
  'An earlier step of this job regenerated these oracles, so this run did not compare with those of the commit. Run the tests before regenerating.'

/** The runner empties its temporary folder between jobs, so only the steps of one job see this file. */
function flagFileOf({ inputs, scratch }: CurrentJob): string {
  const folder = sha256({ bytes: Buffer.from(realPath(resolve(inputs.testDir))) })
  return join(dirname(scratch), `oracle-regress-regenerated-${folder.slice(0, 16)}`)
}

export function noteRegeneration(job: CurrentJob): void {
  writeFileSync(flagFileOf(job), '')
}

/** Testing straight after regenerating may be intended, but it hides any regression, so it gets a notice. */
export function regeneratedEarlier(job: CurrentJob): string[] {
  return !job.inputs.regen && existsSync(flagFileOf(job)) ? [NOTICE] : []
}
