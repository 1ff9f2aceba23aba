import { relativePath } from '../base/paths.js'
import { type Warning, withoutAllowed } from '../base/warning.js'
import { doubtfulAlternatives } from '../oracle/doubtful-alternatives.js'
import { findUnclaimed } from '../oracle/orphans.js'
import { orphanWarning } from '../report/warnings.js'
import { globMatcher } from '../suite/find-files.js'
import { leftOutFiles } from '../suite/left-out-files.js'
import { listSuiteFolder } from '../suite/list-folder.js'
import { oracleGlobsOf } from '../suite/oracle-globs.js'
import type { Suite } from '../suite/test-case.js'

interface FolderFindings {
  /** Oracles that have no test, relative to the test folder. */
  readonly orphans: readonly string[]
  readonly warnings: readonly Warning[]
}

/** Looks through the test folder for files that the suite leaves out. `dir` is the folder's path in the report. */
export async function inspectFolder(suite: Suite, dir: string): Promise<FolderFindings> {
  const files = listSuiteFolder(suite)
  const orphans = await orphansOf(suite, files)
  const allowing = suite.definitions.filter(({ settings }) => settings.allow?.includes('orphan'))
  const isAllowed = globMatcher(allowing.flatMap(oracleGlobsOf))
  const isOfMatrix = globMatcher(
    suite.definitions.filter(({ settings }) => settings.matrix && !settings.inputs).flatMap(oracleGlobsOf),
  )
  const warnings = [
    ...orphans
      .filter((path) => !isAllowed(path))
      .map((path) => orphanWarning({ dir }, path, isOfMatrix(path))),
    ...doubtfulAlternatives(suite),
  ]
  return { orphans, warnings: [...leftOutFiles(suite, files), ...withoutAllowed(warnings, suite.allow)] }
}

async function orphansOf(suite: Suite, files: readonly string[]): Promise<string[]> {
  return (await findUnclaimed(suite, files))
    .filter(({ use }) => use === undefined)
    .map(({ path }) => relativePath(suite.root, path))
}
