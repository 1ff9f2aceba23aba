import * as v from 'valibot'
import { relativePath } from '../base/paths.js'
import { mapping, validate } from '../base/validate.js'
import { requireOptions } from '../base/value-kind.js'
import { checkOptions, type RunOptions } from './options.js'
import { planRun } from './plan.js'

/** The options of `runSuite` that choose tests. */
export type ListOptions = Pick<RunOptions, 'dir' | 'baseDir' | 'tests' | 'ids' | 'shard'>

export interface ListedTest {
  readonly id: string
  /** The file or folder that makes this test, relative to the test folder. */
  readonly input?: string
}

const KEYS = ['dir', 'baseDir', 'tests', 'ids', 'shard'] satisfies (keyof ListOptions)[]

/** The tests that `runSuite` would run, in order of id. It runs nothing and writes nothing. */
export async function listTests(options: ListOptions = {}): Promise<ListedTest[]> {
  requireOptions(options)
  validate(mapping(v.entriesFromList(KEYS, v.optional(v.unknown()))), options, () => 'Options')
  const { suite, tests } = await planRun({ ...checkOptions(options), withoutProgram: true })
  return tests.map(({ id, input }) => ({ id, ...(input && { input: relativePath(suite.root, input) }) }))
}
