import { resolve } from 'node:path'
import * as v from 'valibot'
import { mapping, validate } from '../base/validate.js'
import { requireOptions } from '../base/value-kind.js'
import { type Acceptance, accept } from './accept.js'
import { OWN_OPTIONS, type RunOptions } from './options.js'

export interface AcceptOutputsOptions extends Pick<RunOptions, 'dir' | 'baseDir' | 'tests'> {
  /** A downloaded artifact, relative to `baseDir`. Without one, the local .bad files are accepted. */
  readonly from?: string
  /** Also take what earlier runs left for tests that the last run did not include. */
  readonly older?: boolean
}

const SCHEMA = mapping({
  dir: OWN_OPTIONS.dir,
  baseDir: OWN_OPTIONS.baseDir,
  tests: OWN_OPTIONS.tests,
  from: v.optional(v.pipe(v.string('a path'), v.nonEmpty('a path'))),
  older: v.optional(v.boolean('true or false')),
})

/**
 * Makes the outputs of failed tests their oracles, as `oracle-regress accept` does.
 * An output that may not be accepted is a result: look for the outcome `refused`.
 */
export async function acceptOutputs(options: AcceptOutputsOptions = {}): Promise<Acceptance[]> {
  requireOptions(options)
  const { tests = [], from, ...rest } = validate(SCHEMA, options, () => 'Options')
  return accept({ ...rest, filter: [tests].flat(), from: from && resolve(rest.baseDir ?? '.', from) })
}
