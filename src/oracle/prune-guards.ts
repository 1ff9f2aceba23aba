import { basename, dirname, extname, posix, resolve } from 'node:path'
import { isInside, projectOf, realPath, relativePath, shownPath } from '../base/paths.js'
import { statOrNothing } from '../base/stat.js'
import { hasFailureEnding, isDocument, withoutPlatform } from '../suite/file-names.js'
import type { FileRoles } from '../suite/file-roles.js'
import { globMatcher } from '../suite/find-files.js'
import { findInputs, foldersAbove, isNegation } from '../suite/find-inputs.js'
import type { Suite } from '../suite/test-case.js'
import { gitTracking } from './git-files.js'
import { formerRoles, type Unclaimed } from './orphans.js'
import { liesOutside, neighbouringConfigs } from './other-test-folders.js'

const ORACLE_ENDING = /\.(ans|expected|golden)$/

/** Gives a function that says why `prune` must keep a file. It says nothing only if the file was surely an oracle. */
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
  const filesWithoutRole = files.filter(
    (file) =>
      !hasFailureEnding(file) &&
      !isOracleShaped(withoutPlatform(file)) &&
      !/\.args$|^Inputs\//.test(file) &&
      roles.of(resolve(root, file)).length === 0,
  )
  const possibleInputs = suite.tests.some(({ isFolder }) => isFolder)
    ? [...filesWithoutRole, ...filesWithoutRole.flatMap(foldersAbove)]
    : filesWithoutRole
  const hasUnusedGlob = suite.warnings.some(({ code }) => code === 'unused-glob') || hasUnusedInputGlob(suite)
  const isTracked = gitTracking()
  // Outside trees and matrices, an oracle is left over only when its input is deleted, which git would remember.
  const gitWouldKnow = suite.layout !== 'tree' && suite.definitions.every(({ settings }) => !settings.matrix)
  let former: FileRoles | undefined
  let hasNeighbours: boolean | undefined
  const gitRemembers = (path: string): boolean => {
    former ??= formerRoles(suite)
    return former.answerAt(path) !== undefined
  }

  return ({ path, use }) => {
    if (use !== undefined) return use
    if (!isInside(project, realPath(dirname(path))))
      return 'outside the project, where it may serve others too'
    if (liesOutside(root, path)) {
      hasNeighbours ??= neighbouringConfigs(root).length > 0
      // Another test folder may use the file for an input that is only missing today.
      if (hasNeighbours && !gitRemembers(path)) return 'another oracle.yml of the project may use it'
    }
    if (hasUnusedGlob) return 'a glob in oracle.yml matches nothing, so its test may only be mislaid'
    const possibleInput = possibleInputs.find(
      (file) => mayBeInputOf(file, path, inputEndings) || isFolderOf(file, path, root),
    )
    if (possibleInput !== undefined) return `${shownPath(resolve(root, possibleInput))} may be its input`
    const name = basename(path)
    const isProgram = process.platform !== 'win32' && ((statOrNothing(path)?.mode ?? 0) & 0o111) !== 0
    const isNamedAsOracle =
      ORACLE_ENDING.test(name) || inputEndings.some((ending) => name.includes(`${ending}.`))
    const liesAmongOracles =
      !isProgram && !inputFolders.has(dirname(path)) && holdsNoInput(path, suite, files)
    if (isNamedAsOracle || (liesAmongOracles && !(gitWouldKnow && isTracked(path)))) return undefined
    return gitRemembers(path) ? undefined : 'nothing shows that it was ever an oracle'
  }
}

/** Whether a file may be the orphan's renamed input, as `b.in.txt`, `moved/B.IN` or `b.c` may be for `b.in.out`. */
function mayBeInputOf(file: string, orphan: string, inputEndings: readonly string[]): boolean {
  const start = (path: string): string => basename(path).replace(/^\./, '').split('.')[0]?.toLowerCase() ?? ''
  const isInputLike = inputEndings.length === 0 || extname(file) !== ''
  return isInputLike && start(file) === start(orphan)
}

/** `b.out` and `ref/b/log` may be the oracles of a folder `b` that has been moved. */
function isFolderOf(folder: string, orphan: string, root: string): boolean {
  const name = posix.basename(folder)
  const isNamedAfterIt = relativePath(root, orphan)
    .split('/')
    .some((step) => step === name || step.startsWith(`${name}.`))
  return (
    isNamedAfterIt &&
    statOrNothing(resolve(root, folder))?.isDirectory() === true &&
    !isInside(resolve(root, folder), orphan)
  )
}

/**
 * Whether the orphan's folder holds only oracles. A folder with other files may hold inputs or parts of the
 * project.
 */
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
      if (kinds.length > 0)
        return kinds.some((kind) => kind === 'oracle' || kind === 'alternative' || kind === 'failure-file')
      const name = posix.basename(file)
      return (
        isOracleShaped(withoutPlatform(file)) ||
        hasFailureEnding(name) ||
        isDocument(name) ||
        name.startsWith('.')
      )
    })
}

/** Whether a glob of `inputs` matches nothing. The warning cannot be relied on, as `allow` may have removed it. */
function hasUnusedInputGlob({ definitions, root }: Suite): boolean {
  return definitions.some((definition) => {
    const globs = definition.preset?.sources ? [] : (definition.settings.inputs ?? [])
    const used = new Set(findInputs(definition, root).flatMap((source) => source.globs ?? []))
    return globs.some((glob) => !isNegation(glob) && !used.has(glob))
  })
}
