import { isAbsolute, posix, resolve } from 'node:path'
import { relativePath } from '../base/paths.js'
import { isFile, statOrNothing } from '../base/stat.js'
import { UsageError } from '../base/usage-error.js'
import type { Definition, TestSource } from './definition.js'
import { CONFIG_NAMES } from './file-names.js'
import { findFiles, findFolders, globMatcher, isGlob } from './find-files.js'

/** What `inputs` matches, oracles and failure files included. A suite without inputs has one source. */
export function findInputs(definition: Definition, root: string): readonly TestSource[] {
  const { settings, preset } = definition
  if (preset?.sources) return preset.sources
  if (!settings.inputs) return [{}]
  const negations = settings.inputs.filter(isNegation)
  const globsByInput = new Map<string, string[]>()
  for (const glob of settings.inputs.filter((text) => !isNegation(text))) {
    for (const path of (isFolderGlob(glob) ? foldersOf : matchesOf)(glob, negations, definition, root)) {
      const input = isAbsolute(path) ? relativePath(root, path) : path
      globsByInput.set(input, [...(globsByInput.get(input) ?? []), glob])
    }
  }
  const named = new Set(settings.inputs.filter((glob) => isFile(resolve(root, fromRoot(glob)))))
  return [...globsByInput].map(([input, globs]) => ({
    input,
    globs,
    isNamed: globs.some((glob) => named.has(glob) || (isFolderGlob(glob) && !isGlob(fromRoot(glob)))),
    isFolder: globs.some(isFolderGlob) || undefined,
  }))
}

/** A file that is named outright counts even if its name, read as a glob, would not match it. */
function matchesOf(
  given: string,
  negations: readonly string[],
  { where }: Definition,
  root: string,
): string[] {
  const glob = fromRoot(given)
  const named = isFile(resolve(root, glob)) ? [glob] : []
  if (isGlob(glob)) {
    const found = findFiles(root, [glob, ...negations]).filter(
      (path) => !CONFIG_NAMES.some((name) => name === path),
    )
    return [...new Set([...named, ...found])]
  }
  if (named.length > 0) return named
  throw new UsageError(
    `${where('inputs')}: the input ${glob} is not a file. Fix the path, or write a glob such as cases/*.dat.`,
  )
}

function foldersOf(
  given: string,
  negations: readonly string[],
  { where }: Definition,
  root: string,
): string[] {
  const glob = withoutSlash(fromRoot(given))
  const named = statOrNothing(resolve(root, glob))?.isDirectory() ? [posix.normalize(glob)] : []
  if (isGlob(glob))
    return [...new Set([...named, ...findFolders(root, [glob, ...negations.map(withoutSlash)])])]
  if (named.length > 0) return named
  throw new UsageError(
    `${where('inputs')}: the input ${given} is not a folder. Fix the path, or write a glob such as cases/*/.`,
  )
}

/** A glob of `inputs` that makes a test of each folder. */
export function isFolderGlob(glob: string): boolean {
  return glob.endsWith('/')
}

export function withoutSlash(glob: string): string {
  return glob.replace(/\/+$/, '')
}

/** The inputs that `globs` would find among these files and their folders. The files need not exist. */
export function sourcesAmong(files: readonly string[], globs: readonly string[]): TestSource[] {
  const folderGlobs = globs.filter(isFolderGlob).map(withoutSlash)
  const folders = folderGlobs.length === 0 ? [] : [...new Set(files.flatMap(foldersAbove))]
  return [
    ...files.filter(globMatcher(globs.filter((glob) => !isFolderGlob(glob)))).map((input) => ({ input })),
    ...folders.filter(globMatcher(folderGlobs)).map((input) => ({ input, isFolder: true })),
  ]
}

/** The globs of `inputs` that add tests, relative to the root. */
export function wantedGlobs({ preset, settings }: Definition): string[] {
  return preset?.sources ? [] : (settings.inputs ?? []).filter((glob) => !isNegation(glob)).map(fromRoot)
}

/** The globs of `inputs` that start with `!`, without that mark and relative to the test folder. */
export function negatedGlobs({ settings }: Definition): string[] {
  return (settings.inputs ?? []).filter(isNegation).map((glob) => fromRoot(glob.slice(1)))
}

/** Whether the `exclude` of any suite names a path, which is relative to the test folder. */
export function excludedByAny(definitions: readonly Definition[]): (path: string) => boolean {
  return pathMatcher(definitions.flatMap(({ settings }) => settings.exclude ?? []))
}

export function isNegation(glob: string): boolean {
  return glob.startsWith('!') && !glob.startsWith('!(')
}

/** Says which inputs a suite excludes. In the tree layout, that includes the scripts that `inputs` does not match. */
export function exclusionOf({ settings, preset }: Definition): (input: string) => boolean {
  const isExcluded = pathMatcher(settings.exclude ?? [])
  const isWanted = preset?.sources && settings.inputs && pathMatcher(settings.inputs)
  return (input) => isExcluded(input) || isWanted?.(input) === false
}

/** Matches a path from the test folder against entries that may each be a file, a folder or a glob. */
export function pathMatcher(globs: readonly string[]): (path: string) => boolean {
  const plain = globs.map(fromRoot)
  const matches = globMatcher([...plain, ...plain.map((glob) => posix.join(glob, '**'))], {
    dot: true,
    nonegate: true,
  })
  return (path) => plain.includes(path) || matches(path)
}

export function fromRoot(glob: string): string {
  return glob.replace(/^(\{root\}|\.)\//, '')
}

/** `a/b/c.txt` gives `a` and `a/b`. */
export function foldersAbove(file: string): string[] {
  return [...file.matchAll(/\//g)].map(({ index }) => file.slice(0, index))
}
