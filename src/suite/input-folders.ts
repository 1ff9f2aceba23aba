import { existsSync } from 'node:fs'
import { dirname, join, posix } from 'node:path'
import { isInside, relativePath } from '../base/paths.js'
import { type Candidate, candidatesFrom } from './candidates.js'
import type { Definition } from './definition.js'
import { ERRORS_FOLDER, hasFailureEnding } from './file-names.js'
import { type FileRoles, inputsOf } from './file-roles.js'
import { findFolders, globMatcher } from './find-files.js'
import { foldersAbove, isFolderGlob, negatedGlobs, wantedGlobs, withoutSlash } from './find-inputs.js'
import { listFolder } from './list-folder.js'
import type { Suite, TestCase } from './test-case.js'

/** The folders that `inputs` matches, but that only hold other tests' oracles or failure files. */
export function foldersOfOracles(candidates: readonly Candidate[], root: string): Set<Candidate> {
  const folders = candidates.filter(({ isFolder, source }) => isFolder && !source.isNamed)
  const inputs = new Set(folders.map(({ input }) => input))
  const holders = new Set([join(root, ERRORS_FOLDER)])
  for (const { input, outputs } of folders.length > 0 ? candidates : []) {
    const answers = outputs.flatMap(({ oracle, alternatives = [] }) => [
      oracle,
      ...alternatives.map(({ path }) => path),
    ])
    for (const folder of answers.flatMap(withFoldersAbove)) {
      if (inputs.has(folder) && !(input !== undefined && isInside(folder, input))) holders.add(folder)
    }
  }
  return new Set(folders.filter((candidate) => holders.has(candidate.input ?? root) && !hasOracle(candidate)))
}

/** Whether a folder holds a file that is no oracle or failure file, and so may have been meant as a test. */
export function holdsOtherFiles(folder: string, roles: FileRoles): boolean {
  return listFolder(folder).some(
    (file) =>
      !hasFailureEnding(file) &&
      !/^(\.|readme)/i.test(posix.basename(file)) &&
      !roles.answerAt(join(folder, file)),
  )
}

/** Folders that have an oracle, and that `inputs` would match if they were not hidden. Relative to the root. */
export function hiddenInputFolders({ root, definitions, roles }: Suite): string[] {
  return definitions.flatMap((definition) => {
    const globs = wantedGlobs(definition).filter(isFolderGlob).map(withoutSlash)
    if (globs.length === 0) return []
    const isNegated = globMatcher(negatedFolders(definition), { dot: true })
    const sources = findFolders(root, globs, { dot: true, skipsBrokenLinks: true })
      .filter(
        (folder) =>
          /(^|\/)\.[^./]/.test(folder) && !isNegated(folder) && roles.of(join(root, folder)).length === 0,
      )
      .map((input) => ({ input, isFolder: true }))
    return candidatesFrom(sources, definition, root)
      .filter(
        ({ outputs, isExcluded }) =>
          !isExcluded && outputs.some(({ oracle }) => existsSync(oracle) && !roles.oracleAt(oracle)),
      )
      .flatMap(({ source }) => source.input ?? [])
  })
}

/** Folders that `inputs` does not match, although their oracle is among the `unused` files. Paths are relative. */
export function unmatchedInputFolders(
  { root, definitions, roles }: Suite,
  unused: readonly string[],
): string[] {
  const present = new Set(unused)
  return definitions.flatMap((definition) => {
    if (!wantedGlobs(definition).some(isFolderGlob)) return []
    const negations = negatedFolders(definition)
    const isNegated = globMatcher([...negations, ...negations.map((glob) => `${glob}/**`)], { dot: true })
    const sources = [...new Set(unused.flatMap(foldersAbove))]
      .filter((folder) => !isNegated(folder) && roles.isUnnamed(join(root, folder)))
      .map((input) => ({ input, isFolder: true }))
    return candidatesFrom(sources, definition, root)
      .filter(
        ({ input = root, outputs, isExcluded }) =>
          !isExcluded &&
          outputs.some(({ oracle }) => isInside(input, oracle) && present.has(relativePath(root, oracle))),
      )
      .flatMap(({ source }) => source.input ?? [])
  })
}

function negatedFolders(definition: Definition): string[] {
  return negatedGlobs(definition).map(withoutSlash)
}

/** As `inputsOf`, but with the files of an input folder in its place. Its oracles and failure files are left out. */
export function inputFilesOf(test: TestCase, roles: FileRoles): string[] {
  return inputsOf(test).flatMap((path) =>
    test.isFolder && path === test.input
      ? listFolder(path)
          .map((file) => join(path, file))
          .filter((file) => roles.isUnnamed(file))
      : path,
  )
}

function hasOracle({ outputs }: Candidate): boolean {
  return outputs.some(({ oracle }) => existsSync(oracle))
}

function withFoldersAbove(path: string): string[] {
  return dirname(path) === path ? [] : [path, ...withFoldersAbove(dirname(path))]
}
