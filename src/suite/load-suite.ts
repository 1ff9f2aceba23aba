import { existsSync, statSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { byId } from '../base/order.js'
import { shownPath } from '../base/paths.js'
import { errorCode, plainCause } from '../base/system-error.js'
import { UsageError } from '../base/usage-error.js'
import type { Rules } from '../compare/index.js'
import type { ShellName } from '../process/shell-names.js'
import { withoutFalseAlternatives } from './alternatives.js'
import { findCandidates } from './candidates.js'
import { checkDefinition } from './check-definition.js'
import { chooseInputs } from './choose-inputs.js'
import { changedOriginals } from './copied-from.js'
import { withoutFailureFiles } from './copies.js'
import { defineSuites, HOW_TO_START, NoTestsError } from './define-suites.js'
import { type Definition, suiteOf } from './definition.js'
import { FileKeys } from './file-keys.js'
import { CONFIG_NAMES } from './file-names.js'
import { FileRoles } from './file-roles.js'
import { findFolders } from './find-files.js'
import { wantedGlobs } from './find-inputs.js'
import { findKnownFailures } from './known-failures.js'
import { makeTest } from './make-test.js'
import { oracleGlobsOf } from './oracle-globs.js'
import { unusedOverrides } from './overrides.js'
import { refuseRoleClashes } from './role-clashes.js'
import { shareOracles } from './shared-oracles.js'
import type { Suite } from './test-case.js'
import { asPartOf, configAbove } from './unread-configs.js'
import { unusedSettings } from './unused-settings.js'

/** A setting that is given here overrides the same setting at the top of oracle.yml. */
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
  readonly strict?: boolean
  /** Codes of warnings to accept, beside those of oracle.yml. */
  readonly allow?: readonly string[]
  /** For callers that only look at oracles: a flat suite loads without its program. */
  readonly withoutProgram?: boolean
  /** Reports of an earlier run that this run will replace. They are never inputs, even if a glob matches them. */
  readonly oldReports?: readonly string[]
}

/**
 * Finds a folder's tests. It runs and writes nothing, and throws a UsageError if the settings are wrong or
 * ambiguous.
 */
export async function loadSuite(options: LoadOptions): Promise<Suite> {
  const suite = await loadFolder(options)
  const above = configAbove(suite.root)
  if (above === undefined) return suite
  const { baseDir } = options
  // If the folder above does not load, a run of that folder will report it.
  const outer = await loadFolder({ dir: dirname(above), baseDir, withoutProgram: true }).catch(
    () => undefined,
  )
  return outer ? asPartOf(suite, outer, above) : suite
}

async function loadFolder(options: LoadOptions): Promise<Suite> {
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
    allow: options.allow && [...options.allow],
  }
  const { layout, definitions, config } = await defineSuites({ root, flags, baseDir, withoutProgram })
  definitions.forEach(checkDefinition)

  const keys = new FileKeys()
  const inputs = chooseInputs(findCandidates(definitions, root), root, keys, options.oldReports ?? [])
  const knownFailures = findKnownFailures(inputs.chosen)
  const expansions = definitions.map((definition) => {
    const candidates = inputs.chosen.filter((candidate) => suiteOf(candidate.definition) === definition)
    const drafts = candidates
      .filter(({ isExcluded }) => !isExcluded)
      .map((candidate) => ({
        candidate,
        test: makeTest(candidate, root, knownFailures.ids.has(candidate.id)),
      }))
    if (drafts.length === 0) throw layout === 'config' ? noInputs(definition, root) : new NoTestsError(root)
    return { definition, candidates, drafts }
  })

  const shared = shareOracles(
    expansions.flatMap(({ drafts }) => drafts),
    keys,
  ).sort(byId)
  const excluded = inputs.chosen.filter(({ isExcluded }) => isExcluded)
  const roles = new FileRoles(root, [...shared, ...excluded], keys)
  refuseRoleClashes(shared, roles, root)
  const tests = shared.map((test) => withoutFalseAlternatives(withoutFailureFiles(test, roles), roles))
  return {
    root,
    layout,
    config,
    definitions,
    tests,
    excluded,
    leftOut: inputs.leftOut,
    roles,
    oracleGlobs: [...new Set(definitions.flatMap(oracleGlobsOf))],
    strict: options.strict ?? config.strict ?? false,
    allow: [...new Set([...(config.allow ?? []), ...(options.allow ?? [])])],
    warnings: [
      ...inputs.warnings,
      ...unusedSettings(expansions, tests, root),
      ...unusedOverrides(inputs.chosen),
      ...knownFailures.warnings,
      ...changedOriginals(definitions, root),
    ],
  }
}

/** The names that `init` tries for the test folder when there is no `tests`. */
export const OTHER_TEST_FOLDERS: readonly string[] = ['test', 'testsuite', 'testcases', 'regression', 't']

/** The folder to use when none is named. */
export function defaultDir(baseDir: string = '.'): string {
  const exists = (path: string): boolean => existsSync(resolve(baseDir, path))
  const hasConfig = (folder: string): boolean => CONFIG_NAMES.some((name) => exists(`${folder}/${name}`))
  if (hasConfig('.') || (exists('Scripts') && !exists('tests'))) return '.'
  const found = exists('tests') ? [] : OTHER_TEST_FOLDERS.filter(hasConfig)
  // Choosing among several folders would leave the tests of the others out without a word.
  if (found.length > 1) {
    throw new UsageError(`Several folders hold an oracle.yml: ${found.join(', ')}. Name the one to use.`)
  }
  return found[0] ?? 'tests'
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
  const start = existsSync(root) ? '' : ` ${HOW_TO_START}`
  throw new UsageError(`Cannot use the test folder ${shownPath(root)}: ${problem}.${start}`)
}

function noInputs(definition: Definition, root: string): UsageError {
  const { settings, where } = definition
  const ofFolders = wantedGlobs(definition).find(
    (glob) => glob.endsWith('*') && findFolders(root, [glob], { skipsBrokenLinks: true }).length > 0,
  )
  const fix = ofFolders === undefined ? 'Fix the glob' : `For a test of each folder, write "${ofFolders}/"`
  return new UsageError(
    `${where('inputs')}: no tests found: "${settings.inputs?.join('", "')}" matches no input in ${shownPath(root)} (oracles and excluded files do not count). ${fix}.`,
  )
}
