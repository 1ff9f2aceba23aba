import { existsSync } from 'node:fs'
import { basename, extname, posix, resolve } from 'node:path'
import { candidatesFrom } from '../suite/candidates.js'
import { isStamped } from '../suite/failure-stamp.js'
import { FAILURE_ENDING, hasFailureEnding } from '../suite/file-names.js'
import { FileRoles } from '../suite/file-roles.js'
import { findFiles, globMatcher } from '../suite/find-files.js'
import { fromRoot, isNegation, pathMatcher, sourcesAmong, wantedGlobs } from '../suite/find-inputs.js'
import { NamedFiles } from '../suite/named-files.js'
import type { Suite } from '../suite/test-case.js'
import { nestedConfigs } from '../suite/unread-configs.js'
import { deletedFiles } from './git-files.js'
import { liesOutside, usesByNeighbours } from './other-test-folders.js'

/** Files that any folder of a project may hold. */
export const DOCUMENT =
  /^(readme|licen[cs]e|copying|notes?|todo|changelog|makefile)([._-]|$)|^(CMakeLists|requirements)\.txt$/i

/** A file that lies where the suite keeps oracles, but that is no test's oracle. */
export interface Unclaimed {
  /** Absolute. */
  readonly path: string
  /** Set when the suite has another use for it. It is then no orphan. */
  readonly use?: string
}

/** In order of name. `files` lists the test folder. */
export async function findUnclaimed(suite: Suite, files: readonly string[]): Promise<Unclaimed[]> {
  const { root, roles, tests, definitions, oracleGlobs } = suite
  // A folder with its own oracle.yml is another suite.
  const others = nestedConfigs(files).map((file) => file.replace(/[^/]*$/, ''))
  const isExcluded = pathMatcher(definitions.flatMap(({ settings }) => settings.exclude ?? []))
  const unclaimed = filesMatching(oracleGlobs, root)
    .filter((file) => !DOCUMENT.test(posix.basename(file)))
    .filter((file) => roles.of(resolve(root, file)).length === 0 && !isLeftByARun(file, root))
    .filter((file) => !isExcluded(file) && !others.some((folder) => file.startsWith(folder)))
    .map((file) => resolve(root, file))
  if (unclaimed.length === 0) return []

  const named = new NamedFiles(suite)
  const oracleNames = new Set(tests.flatMap(({ outputs }) => outputs.map(({ oracle }) => basename(oracle))))
  const linked = new Set(
    files
      .map((file) => resolve(root, file))
      .filter((path) => roles.answerAt(path))
      .map((path) => roles.keys.target(path)),
  )
  const setAside = setAsideRoles(suite, files)
  const outside = new Set(unclaimed.filter((path) => liesOutside(root, path)))
  const neighboursUse = outside.size > 0 ? await usesByNeighbours(root) : undefined
  const useOf = (path: string): string | undefined => {
    if (suite.leftOut.includes(path)) return '"inputs" matches it'
    if (linked.has(roles.keys.entry(path))) return 'an oracle is a link to it'
    if (setAside.answerAt(path)) return '"inputs" only leaves its test out'
    const use = outside.has(path) ? neighboursUse?.(path) : undefined
    return use ?? named.userOf(path, extname(path) !== '' && !oracleNames.has(basename(path)))
  }
  return unclaimed.map((path) => ({ path, use: useOf(path) }))
}

/** The failure file of a test that is gone. Its ending alone does not show that, as an oracle may have it too. */
function isLeftByARun(file: string, root: string): boolean {
  const path = resolve(root, file)
  return (
    hasFailureEnding(file) &&
    (isStamped(path) || file.startsWith('Errors/') || existsSync(path.replace(FAILURE_ENDING, '')))
  )
}

/** The oracles' globs may reach folders that no test reads, and a fault there must not stop a run. */
function filesMatching(globs: readonly string[], root: string): string[] {
  try {
    return findFiles(root, globs, { skipsBrokenLinks: true })
  } catch {
    return []
  }
}

/** Inputs that a negated glob leaves out still own their oracles. */
function setAsideRoles(suite: Suite, files: readonly string[]): FileRoles {
  const negated = suite.definitions.flatMap(({ settings }) => (settings.inputs ?? []).filter(isNegation))
  const globs = negated.map((glob) => fromRoot(glob.slice(1)))
  return rolesOfInputs(
    suite,
    files.filter(globMatcher([...globs, ...globs.map((glob) => posix.join(glob, '**'))])),
  )
}

/** The roles that files had for the inputs which git remembers, but which are gone. */
export function formerRoles(suite: Suite): FileRoles {
  return rolesOfInputs(suite, deletedFiles(suite.root))
}

function rolesOfInputs({ root, definitions }: Suite, files: readonly string[]): FileRoles {
  const candidates = definitions.flatMap((definition) =>
    candidatesFrom(sourcesAmong(files, wantedGlobs(definition)), definition, root),
  )
  return new FileRoles(root, candidates)
}
