import { join, posix } from 'node:path'
import { relativePath, shownPath } from '../../base/paths.js'
import { inspectFolder } from '../../engine/folder-warnings.js'
import { listSuiteFolder } from '../../suite/list-folder.js'
import type { Suite } from '../../suite/test-case.js'
import { looksExpected, mayBelongToTest } from './name-roles.js'

/** Files that look like part of a test, but that the new suite does not use. Paths are relative to the test folder. */
export interface UnusedFiles {
  /** The files that a run would warn about. */
  readonly warned: readonly string[]
  /** Files that look like oracles, but have no input. */
  readonly expected: readonly string[]
  /** Inputs that have no oracle. */
  readonly inputs: readonly string[]
}

export async function unusedFilesIn(suite: Suite): Promise<UnusedFiles> {
  const { root, roles } = suite
  const files = listSuiteFolder(suite)
  const { orphans, warnings } = await inspectFolder(suite, '.')
  const messages = [...suite.warnings, ...warnings].map(({ message }) => message)
  const unused = files.filter((file) => roles.of(join(root, file)).length === 0)
  // Each warning about a file starts with its path.
  const isWarnedOf = (file: string): boolean => {
    const start = `${shownPath(join(root, file))} `
    return messages.some((message) => message.startsWith(start))
  }
  const named = messages.length === 0 ? [] : files.filter(isWarnedOf)
  const nested = (file: string): string =>
    /(^|\/)oracle\.ya?ml$/.test(file) && file.includes('/') ? posix.dirname(file) : file
  const excluded = suite.excluded.flatMap(({ input }) =>
    input === undefined ? [] : relativePath(root, input),
  )
  const expected = unused.filter(
    (file) => mayBelongToTest(file) && looksExpected(file) && !posix.basename(file).startsWith('.'),
  )
  return {
    warned: [...new Set([...orphans, ...named.map(nested)])],
    expected: [...new Set([...orphans, ...expected])],
    inputs: excluded.filter((file) =>
      roles.of(join(root, file)).every(({ test }) => !suite.tests.some(({ id }) => id === test?.id)),
    ),
  }
}
