import { existsSync, realpathSync } from 'node:fs'
import { join, relative, resolve } from 'node:path'
import { isInside } from '../../base/paths.js'
import { plainCause } from '../../base/system-error.js'
import { SHELL_NAMES } from '../../process/shell-names.js'
import type { Weakening } from '../../report/workflow-result.js'
import { NoTestsError } from '../../suite/define-suites.js'
import { idMatcher } from '../../suite/id-matcher.js'
import { loadSuite } from '../../suite/load-suite.js'
import type { Suite, TestCase } from '../../suite/test-case.js'
import { toleranceRules } from '../runner/tolerance-rules.js'
import { type Edits, layOutBase } from './base-folder.js'
import { type CheckInputs, type RunningStep, stepInBase } from './workflow-step.js'

/** A suite, with the tests that the step's `filter` chooses. */
interface FilteredSuite {
  readonly suite: Suite
  readonly tests: readonly TestCase[]
}

export interface BothSuites {
  readonly before: FilteredSuite
  readonly after: FilteredSuite
  /** What the workflow itself weakens. */
  readonly found: readonly Weakening[]
}

/**
 * Loads the suite with and without the pull request's edits, running nothing. Returns undefined for a new suite.
 */
export async function loadBothSuites(
  step: RunningStep,
  edits: Edits,
  folder: string,
): Promise<BothSuites | undefined> {
  const { inputs, found } = await stepInBase(step, edits)
  const named = resolve(realpathSync('.'), inputs['test-dir'] || 'tests')
  const dir = isInside(edits.root, named) || !existsSync(named) ? named : realpathSync(named)
  layOutBase(edits, folder)
  const baseDir = join(folder, relative(edits.root, dir))
  if (!isInside(folder, baseDir) || !existsSync(baseDir)) return undefined
  const before = await load(baseDir, inputs).catch((error: unknown) => {
    if (error instanceof NoTestsError) return undefined
    // The message names files by their path in the scratch folder, which would mean nothing to the reader.
    const cause = plainCause(error)
      .replaceAll(join(relative('.', folder), '/'), '')
      .replaceAll(join(folder, '/'), '')
    throw new Error(`the base commit's suite cannot be read: ${cause}`)
  })
  return before && { before, after: await load(step.inputs['test-dir'] || 'tests', step.inputs), found }
}

async function load(dir: string, inputs: CheckInputs): Promise<FilteredSuite> {
  const { tolerance, 'rel-tolerance': relTolerance, retries, strict } = inputs
  const suite = await loadSuite({
    dir,
    compare: toleranceRules({ tolerance, relTolerance }),
    shell: SHELL_NAMES.find((name) => name === inputs.shell),
    retries: retries ? Number(retries) : undefined,
    strict: strict ? strict.toLowerCase() === 'true' : undefined,
    allow: inputs.allow.split(/[\s,]+/).filter(Boolean),
    withoutProgram: true,
  })
  const globs = inputs.filter.split('\n').flatMap((line) => line.trim() || [])
  const ids = new Set(suite.tests.map(({ id }) => id))
  const isChosen = ({ id }: TestCase): boolean =>
    globs.length === 0 || globs.some((glob) => (ids.has(glob) ? glob === id : idMatcher(glob)(id)))
  return { suite, tests: suite.tests.filter(isChosen) }
}
