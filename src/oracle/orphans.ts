import { basename, dirname, extname, posix, resolve } from 'node:path'
import { checkoutAround, isInside, realPath, relativePath, shownPath } from '../base/paths.js'
import { statOrNothing } from '../base/stat.js'
import { candidatesFrom } from '../suite/candidates.js'
import { CONFIG_NAMES, hasFailureEnding, withoutPlatform } from '../suite/file-names.js'
import { FileRoles } from '../suite/file-roles.js'
import { findFiles, globMatcher } from '../suite/find-files.js'
import { fromRoot, isNegation, pathMatcher } from '../suite/find-inputs.js'
import { NamedFiles } from '../suite/named-files.js'
import type { Suite } from '../suite/test-case.js'
import { deletedFiles } from './git-files.js'

const DOCUMENT = /^(readme|licen[cs]e|copying|notes?|todo|changelog|makefile)([._-]|$)/i
const ORACLE_ENDING = /\.(ans|expected|golden)$/

/** A file that lies where the suite keeps oracles, but that is no test's oracle. */
export interface Unclaimed {
  /** Absolute. */
  readonly path: string
  /** Set when the suite has another use for it. It is then no orphan. */
  readonly use?: string
}

/** In order of name. `files` lists the test folder. */
export function findUnclaimed(suite: Suite, files: readonly string[]): Unclaimed[] {
  const { root, roles, tests, definitions, oracleGlobs } = suite
  // A folder with its own oracle.yml is another suite.
  const others = files
    .filter((file) => file.includes('/') && CONFIG_NAMES.some((name) => name === posix.basename(file)))
    .map((file) => file.replace(/[^/]*$/, ''))
  const isExcluded = pathMatcher(definitions.flatMap(({ settings }) => settings.exclude ?? []))
  const unclaimed = filesMatching(oracleGlobs, root)
    .filter((file) => !hasFailureEnding(file) && !DOCUMENT.test(posix.basename(file)))
    .filter((file) => roles.of(resolve(root, file)).length === 0)
    .filter((file) => !isExcluded(file) && !others.some((folder) => file.startsWith(folder)))
    .map((file) => resolve(root, file))
  if (unclaimed.length === 0) return []

  const named = new NamedFiles(suite)
  const oracleNames = new Set(tests.flatMap(({ outputs }) => outputs.map(({ oracle }) => basename(oracle))))
  return unclaimed.map((path) => ({
    path,
    use: suite.leftOut.includes(path)
      ? '"inputs" matches it'
      : named.userOf(path, extname(path) !== '' && !oracleNames.has(basename(path))),
  }))
}

/** The oracles' globs may reach folders that no test reads, and a fault there must not stop a run. */
function filesMatching(globs: readonly string[], root: string): string[] {
  try {
    return findFiles(root, globs, { skipsBrokenLinks: true })
  } catch {
    return []
  }
}

/** Gives the reason to keep an unclaimed file, or nothing if it can be shown to have been an oracle. */
export function reasonsToKeep(
  suite: Suite,
  files: readonly string[],
): (file: Unclaimed) => string | undefined {
  const { root, roles } = suite
  const project = projectOf(root)
  const inputFolders = new Set([
    root,
    ...suite.tests.map(({ input }) => dirname(input ?? resolve(root, 'x'))),
  ])
  const inputEndings = [...new Set(suite.tests.map(({ input }) => extname(input ?? '')))].filter(Boolean)
  const isOracleShaped = globMatcher(suite.oracleGlobs)
  const spare = files.filter(
    (file) =>
      !hasFailureEnding(file) &&
      !isOracleShaped(withoutPlatform(file)) &&
      !/\.args$|^Inputs\//.test(file) &&
      roles.of(resolve(root, file)).length === 0,
  )
  const hasIdleGlob = suite.warnings.some(({ code }) => code === 'unused-glob')
  let former: FileRoles | undefined

  return ({ path, use }) => {
    if (use !== undefined) return use
    if (!isInside(project, realPath(dirname(path))))
      return 'outside the project, where it may serve others too'
    if (hasIdleGlob) return 'a glob in oracle.yml matches nothing, so its test may only be mislaid'
    const namesake = spare.find((file) => isNamesake(file, path, inputEndings))
    if (namesake !== undefined) return `${shownPath(resolve(root, namesake))} may be its input`
    const name = basename(path)
    const isProgram = process.platform !== 'win32' && ((statOrNothing(path)?.mode ?? 0) & 0o111) !== 0
    const isNamedAsOracle =
      ORACLE_ENDING.test(name) || inputEndings.some((ending) => name.includes(`${ending}.`))
    if (
      isNamedAsOracle ||
      (!inputFolders.has(dirname(path)) && holdsNoInput(path, suite, files) && !isProgram)
    ) {
      return undefined
    }
    former ??= formerRoles(suite)
    return former.oracleAt(path) ? undefined : 'nothing shows that it was ever an oracle'
  }
}

/** `b.in.txt` and `moved/B.IN` are namesakes of `b.in.out`. A source file such as `b.c` is one too. */
function isNamesake(file: string, orphan: string, inputEndings: readonly string[]): boolean {
  const start = (path: string): string => basename(path).replace(/^\./, '').split('.')[0]?.toLowerCase() ?? ''
  const isInputLike = inputEndings.length === 0 || extname(file) !== ''
  return isInputLike && start(file) === start(orphan)
}

/** A folder of oracles holds nothing else. One that also holds other files may be a test's own, or the project's. */
function holdsNoInput(
  orphan: string,
  { root, roles, oracleGlobs }: Suite,
  files: readonly string[],
): boolean {
  const folder = relativePath(root, dirname(orphan))
  const isOracleShaped = globMatcher(oracleGlobs)
  return files
    .filter((file) => posix.dirname(file) === folder)
    .every((file) => {
      const kinds = roles.of(resolve(root, file)).map(({ kind }) => kind)
      if (kinds.length > 0) return kinds.includes('oracle') || kinds.includes('failure-file')
      const name = posix.basename(file)
      return (
        isOracleShaped(withoutPlatform(file)) ||
        hasFailureEnding(name) ||
        DOCUMENT.test(name) ||
        name.startsWith('.')
      )
    })
}

/** The roles that files had for the inputs which git remembers, but which are gone. */
function formerRoles({ root, definitions }: Suite): FileRoles {
  const deleted = deletedFiles(root)
  const candidates = definitions.flatMap((definition) => {
    const globs = definition.preset?.sources ? [] : (definition.settings.inputs ?? [])
    const inputs = deleted.filter(globMatcher(globs.filter((glob) => !isNegation(glob)).map(fromRoot)))
    return candidatesFrom(
      inputs.map((input) => ({ input })),
      definition,
      root,
    )
  })
  return new FileRoles(root, candidates)
}

/** The repository that holds the tests; without one, the working folder or the test folder. */
export function projectOf(root: string): string {
  const [real, here] = [realPath(root), realPath(process.cwd())]
  return checkoutAround(real) ?? (isInside(here, real) ? here : real)
}
