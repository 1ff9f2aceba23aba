import { existsSync } from 'node:fs'
import { dirname, join, posix } from 'node:path'
import { isInside, projectOf, realPath, shownPath } from '../base/paths.js'
import { type Warning, withoutAllowed } from '../base/warning.js'
import { CONFIG_NAMES } from './file-names.js'
import type { Suite, TestCase } from './test-case.js'
import { warning } from './warning-codes.js'

const NEARLY_A_CONFIG = /^\.?oracles?(-regress)?\.ya?ml(\.txt)?$/i

export function isConfig(file: string): boolean {
  return CONFIG_NAMES.some((name) => name === posix.basename(file))
}

/** The oracle.yml files in subfolders. `files` lists the test folder. */
export function nestedConfigs(files: readonly string[]): string[] {
  return files.filter((file) => file.includes('/') && isConfig(file))
}

/** `Oracle.yml` is read on macOS and Windows, and not on Linux, so it gets the warning on all three. */
export function misnamedConfigs(root: string, files: readonly string[]): { file: string; found: Warning }[] {
  if (CONFIG_NAMES.some((name) => files.includes(name))) return []
  return files
    .filter((file) => NEARLY_A_CONFIG.test(file))
    .map((file) => ({
      file,
      found: warning('unread-config', `${shownPath(join(root, file))} is not read. Rename it to oracle.yml`),
    }))
}

/** The nearest oracle.yml above a folder that has none of its own, within the project. */
export function configAbove(root: string): string | undefined {
  const configIn = (folder: string): string | undefined =>
    CONFIG_NAMES.map((name) => join(folder, name)).find((path) => existsSync(path))
  if (configIn(root) !== undefined) return undefined
  const project = projectOf(root)
  for (let below = root; dirname(below) !== below; below = dirname(below)) {
    if (!isInside(project, realPath(dirname(below)))) break
    const config = configIn(dirname(below))
    if (config !== undefined) return config
  }
  return undefined
}

/** Warns when a subfolder is run without the oracle.yml above it. The oracles which that file locks stay locked. */
export function asPartOf(suite: Suite, outer: Suite, config: string): Suite {
  const owners = (test: TestCase): TestCase[] =>
    test.outputs.flatMap(({ oracle }) => {
      const id = outer.roles.oracleAt(oracle)?.test.id
      return outerTests.get(id ?? '') ?? []
    })
  const outerTests = new Map(outer.tests.map((test) => [test.id, test]))
  if (!suite.tests.some((test) => owners(test).length > 0)) return suite
  const text = `${shownPath(config)} has the settings for these tests, but a run of ${shownPath(suite.root)} does not read it. Run ${shownPath(outer.root)}, and choose tests with --filter`
  return {
    ...suite,
    tests: suite.tests.map((test) =>
      owners(test).some(({ locked }) => locked) ? { ...test, locked: true } : test,
    ),
    warnings: [...suite.warnings, ...withoutAllowed([warning('unread-config', text)], suite.allow)],
  }
}
