import { existsSync, statSync } from 'node:fs'
import { resolve } from 'node:path'
import { byId } from '../base/order.js'
import { shownPath } from '../base/paths.js'
import { errorCode, plainCause } from '../base/system-error.js'
import { UsageError } from '../base/usage-error.js'
import type { Rules } from '../compare/index.js'
import type { ShellName } from '../process/shell-names.js'
import { type Candidate, candidatesOf } from './candidates.js'
import { checkDefinition } from './check-definition.js'
import type { Definition } from './definition.js'
import { defineSuites, NoTestsError } from './definitions.js'
import { CONFIG_NAMES } from './file-names.js'
import { makeTest } from './make-test.js'
import { oracleGlobsOf } from './oracle-globs.js'
import { indexOracles } from './oracle-index.js'
import { settleOwnership } from './ownership.js'
import type { Suite } from './test-case.js'

/** All but `dir` and `baseDir` override the top-level defaults of oracle.yml. */
export interface LoadOptions {
  readonly dir?: string
  /** Stands in for the working folder. */
  readonly baseDir?: string
  readonly program?: string
  readonly shell?: ShellName
  readonly compare?: Rules
  readonly timeout?: number
  readonly retries?: number
  readonly maxOutput?: number
  /** For callers that only look at oracles: a flat suite loads without its program. */
  readonly withoutProgram?: boolean
}

/** Finds a folder's tests. It runs and writes nothing, and throws a UsageError on any doubt. */
export async function loadSuite(options: LoadOptions): Promise<Suite> {
  const baseDir = resolve(options.baseDir ?? '.')
  const root = resolve(baseDir, options.dir ?? defaultDir(baseDir))
  requireFolder(root)
  const { program, shell, compare, timeout, retries, maxOutput, withoutProgram = false } = options
  const flags = {
    program: program?.trim() || undefined,
    shell,
    compare,
    timeout,
    retries,
    'max-output': maxOutput,
  }
  const { layout, definitions } = await defineSuites({ root, flags, baseDir, withoutProgram })
  definitions.forEach(checkDefinition)

  const found = withoutOracles(
    definitions.flatMap((definition, index) => candidatesOf(definition, root, `suite-${index + 1}`)),
  )
  const candidates = found.filter(({ isExcluded }) => !isExcluded)
  const used = new Set(candidates.map(({ definition }) => definition))
  const idle = definitions.find((definition) => !used.has(definition))
  if (idle) throw layout === 'config' ? noInputs(idle, root) : new NoTestsError(root)

  const drafts = candidates.map((candidate) => ({ candidate, test: makeTest(candidate, root) }))
  const tests = settleOwnership(drafts, root).sort(byId)
  const excluded = found
    .filter(({ isExcluded }) => isExcluded)
    .map(({ input, outputs }) => ({ input, outputs }))
  return { root, layout, tests, excluded, oracleGlobs: [...new Set(definitions.flatMap(oracleGlobsOf))] }
}

/** The folder to use when none is named. */
export function defaultDir(baseDir: string = '.'): string {
  const holds = (name: string): boolean => existsSync(resolve(baseDir, name))
  return CONFIG_NAMES.some(holds) || (holds('Scripts') && !holds('tests')) ? '.' : 'tests'
}

function requireFolder(root: string): void {
  let problem = 'it is a file. Name the folder that holds it'
  try {
    if (statSync(root).isDirectory()) return
  } catch (error) {
    problem =
      errorCode(error) === 'ENOENT'
        ? 'it does not exist. Name the folder that holds the tests'
        : plainCause(error)
  }
  throw new UsageError(`Cannot use the test folder ${shownPath(root)}: ${problem}.`)
}

/** A wide glob such as `cases/*` also finds the oracles that lie beside the inputs. */
function withoutOracles(candidates: readonly Candidate[]): Candidate[] {
  const claimOn = indexOracles(candidates)
  return candidates.filter(({ input }) => input === undefined || !claimOn(input))
}

function noInputs({ settings, where }: Definition, root: string): UsageError {
  return new UsageError(
    `${where('inputs')}: no tests found: "${settings.inputs?.join('", "')}" matches no input in ${shownPath(root)} (oracles and excluded files do not count). Mend the glob.`,
  )
}
