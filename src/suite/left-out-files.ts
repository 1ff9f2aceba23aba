import { existsSync, readFileSync } from 'node:fs'
import { posix, resolve } from 'node:path'
import { groupBy } from '../base/group-by.js'
import { relativePath, shownPath } from '../base/paths.js'
import { isFile, statOrNothing } from '../base/stat.js'
import { type Warning, withoutAllowed } from '../base/warning.js'
import { ignoredFiles } from '../process/git.js'
import { ExpectedFiles } from './expected-files.js'
import { excludedByAny, pathMatcher } from './find-inputs.js'
import { hiddenInputFolders, unmatchedInputFolders } from './input-folders.js'
import type { Suite } from './test-case.js'
import { testsNotRun } from './tests-not-run.js'
import { misnamedConfigs, nestedConfigs } from './unread-configs.js'
import { warning } from './warning-codes.js'

const LARGEST_COMPARED_BYTES = 1 << 20
const MAY_BE_EXPECTED = /(^|[/._-])(ans|answers?|exp|expect|expected|gold|golden|correct|ok)([/._-]|$)/i

/** Warnings about files in the test folder that look like part of a test, but that no test uses. `files` lists it. */
export function leftOutFiles(suite: Suite, files: readonly string[]): Warning[] {
  const isExcluded = excludedByAny(suite.definitions)
  const nested = nestedConfigs(files).filter((file) => !isExcluded(file))
  const isUnused = (file: string): boolean =>
    !isExcluded(file) &&
    suite.roles.isUnnamed(resolve(suite.root, file)) &&
    !suite.leftOut.includes(resolve(suite.root, file))
  const copied = new Set(suite.tests.flatMap(({ copies }) => copies.map(({ from }) => from)))
  const unused = files.filter((file) => isUnused(file) && !copied.has(resolve(suite.root, file)))
  const here = unused.filter(
    (file) => !nested.some((config) => file.startsWith(config.replace(/[^/]*$/, ''))),
  )
  const shown = (file: string): string => shownPath(resolve(suite.root, file))
  const notRun = testsNotRun(
    suite,
    here.filter((file) => suite.roles.inputFoldersAround(resolve(suite.root, file)).length === 0),
  )
  for (const folder of unmatchedInputFolders(suite, here))
    notRun.set(
      folder,
      '"inputs" does not match it, although it has an oracle. Widen "inputs", or add it to "exclude"',
    )
  for (const folder of hiddenInputFolders(suite))
    notRun.set(folder, 'wildcards pass over hidden folders. Rename it, or name it in "inputs"')
  // Files that git ignores get no warning, as a build folder may hold a copy of the tests.
  const ignored = ignoredFiles(suite.root, [...nested, ...notRun.keys()])
  const warnings = [
    ...nested
      .filter((file) => unused.includes(file) && !ignored.has(file))
      .map((file) =>
        warning(
          'nested-config',
          `${shown(file)} is not read by this run, so its tests and rules do not count. Run its folder by itself, and add "${posix.dirname(file)}" to "exclude" here`,
        ),
      ),
    ...misnamedConfigs(suite.root, files)
      .filter(({ file }) => !isExcluded(file))
      .map(({ found }) => found),
    ...[...notRun]
      .filter(([file]) => !ignored.has(file))
      .map(([file, reason]) => warning('test-left-out', `${shown(file)} is not run, as ${reason}`)),
    ...(unused.some((file) => MAY_BE_EXPECTED.test(file)) ? unusedExpectedFiles(suite, isUnused) : []),
  ]
  return [...withoutAllowed(warnings, suite.allow), ...unusedExclusions(suite, files)]
}

/**
 * Warns of an expected-output file that differs from the oracle, which may have been recorded from a wrong
 * program.
 */
function unusedExpectedFiles(suite: Suite, isUnused: (file: string) => boolean): Warning[] {
  const expectedFiles = new ExpectedFiles(suite)
  return suite.tests.flatMap((test) => {
    const [output, another] = test.outputs
    const found = output && !another ? expectedFiles.of(test, output) : undefined
    if (!output || !found?.isSure || !isUnused(relativePath(suite.root, found.path))) return []
    if (!isFile(output.oracle) || haveSameWords(output.oracle, found.path)) return []
    const text = `${shownPath(found.path)} looks like the expected output, but the oracle is ${shownPath(output.oracle)}, which differs. Make it the oracle in "outputs", or add it to "exclude"`
    return withoutAllowed([warning('expected-file-unused', text)], test.allow)
  })
}

function haveSameWords(...paths: [string, string]): boolean {
  const [first, second] = paths.map((path) => {
    const size = statOrNothing(path)?.size ?? 0
    return size > LARGEST_COMPARED_BYTES ? size : readFileSync(path, 'latin1').trim().split(/\s+/).join(' ')
  })
  return first === second
}

function unusedExclusions({ definitions, excluded, root }: Suite, files: readonly string[]): Warning[] {
  const known = [...excluded.map(({ input }) => relativePath(root, input ?? root)), ...files]
  const entries = definitions.flatMap(({ settings, where }) =>
    (settings.exclude ?? [])
      .filter((glob) => !known.some(pathMatcher([glob])) && !existsSync(resolve(root, glob)))
      .map((glob) => ({
        allow: settings.allow,
        found: warning(
          'unused-glob',
          `${where('exclude')}: "${glob}" in "exclude" matches no file. Fix the glob, or remove it`,
        ),
      })),
  )
  return groupBy(entries, ({ found }) => found).flatMap(([{ found, allow }]) =>
    withoutAllowed([found], allow),
  )
}
