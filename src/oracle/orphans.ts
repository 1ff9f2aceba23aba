import { existsSync } from 'node:fs'
import { basename, extname, posix, resolve } from 'node:path'
import { candidatesFrom } from '../suite/candidates.js'
import { isStamped } from '../suite/failure-stamp.js'
import { FAILURE_ENDING, hasFailureEnding, isDocument } from '../suite/file-names.js'
import { FileRoles } from '../suite/file-roles.js'
import { findFiles, globMatcher } from '../suite/find-files.js'
import { excludedByAny, negatedGlobs, sourcesAmong, wantedGlobs } from '../suite/find-inputs.js'
import { NamedFiles } from '../suite/named-files.js'
import type { Suite } from '../suite/test-case.js'
import { nestedConfigs } from '../suite/unread-configs.js'
import { deletedFiles } from './git-files.js'
import { liesOutside, usesByNeighbours } from './other-test-folders.js'

/** A file that lies where the suite keeps oracles, but that is no test's oracle. */
export interface Unclaimed {
  /** An absolute path. */
  readonly path: string
  /** What else the suite uses the file for. A file with a use is not an orphan. */
  readonly use?: string
}

/** Finds the files that look like oracles but belong to no test, in order of name. `files` lists the test folder. */
export async function findUnclaimed(suite: Suite, files: readonly string[]): Promise<Unclaimed[]> {
  const { root, roles, tests, definitions, oracleGlobs } = suite
  // A folder with its own oracle.yml is another suite.
  const others = nestedConfigs(files).map((file) => file.replace(/[^/]*$/, ''))
  const isExcluded = excludedByAny(definitions)
  const unclaimed = filesMatching(oracleGlobs, root)
    .filter((file) => !isDocument(file))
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

/**
 * Whether a file is a failure file of a deleted test. Its ending is not proof, as an oracle may have the same
 * ending.
 */
function isLeftByARun(file: string, root: string): boolean {
  const path = resolve(root, file)
  return (
    hasFailureEnding(file) &&
    (isStamped(path) || file.startsWith('Errors/') || existsSync(path.replace(FAILURE_ENDING, '')))
  )
}

/** The oracles' globs may reach folders that no test reads, so an error there must not stop a run. */
function filesMatching(globs: readonly string[], root: string): string[] {
  try {
    return findFiles(root, globs, { skipsBrokenLinks: true })
  } catch {
    return []
  }
}

/** The roles of files for inputs that a `!` glob leaves out. Those inputs still own their oracles. */
function setAsideRoles(suite: Suite, files: readonly string[]): FileRoles {
  const globs = suite.definitions.flatMap(negatedGlobs)
  return rolesOfInputs(
    suite,
    files.filter(globMatcher([...globs, ...globs.map((glob) => posix.join(glob, '**'))])),
  )
}

/** The roles that files had for deleted inputs that git remembers. */
export function formerRoles(suite: Suite): FileRoles {
  return rolesOfInputs(suite, deletedFiles(suite.root))
}

function rolesOfInputs({ root, definitions }: Suite, files: readonly string[]): FileRoles {
  const candidates = definitions.flatMap((definition) =>
    candidatesFrom(sourcesAmong(files, wantedGlobs(definition)), definition, root),
  )
  return new FileRoles(root, candidates)
}
