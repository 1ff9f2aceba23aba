import { resolve } from 'node:path'
import { CONFIG_NAMES, isFailureFile } from '../suite/file-names.js'
import { findFiles } from '../suite/find-files.js'
import { indexOracles, pathKey } from '../suite/oracle-index.js'
import type { Suite } from '../suite/test-case.js'

/** Files that lie where this suite keeps oracles, but that no test uses. Relative to the root, sorted. */
export function findOrphans({ root, tests, excluded, oracleGlobs }: Suite): string[] {
  const claimOn = indexOracles([...tests, ...excluded])
  const unclaimed = findFiles(root, oracleGlobs).filter(
    (path) => !isFailureFile(path) && !claimOn(resolve(root, path)),
  )
  if (unclaimed.length === 0) return []

  const inUse = tests.flatMap(({ input, stdin, argsFile, copies, command, outputs }) => [
    input,
    stdin,
    argsFile,
    ...copies.map(({ from }) => from),
    ...(command ? [] : outputs.map(({ name }) => name)),
  ])
  const used = new Set(
    [...CONFIG_NAMES, ...inUse, ...excluded.map(({ input }) => input)].map((path) =>
      pathKey(resolve(root, path ?? '.')),
    ),
  )
  // A folder with its own oracle.yml is another suite.
  const others = findFiles(root, [`*/**/{${CONFIG_NAMES.join(',')}}`]).map((path) =>
    path.replace(/[^/]*$/, ''),
  )
  return unclaimed.filter(
    (path) => !used.has(pathKey(resolve(root, path))) && !others.some((folder) => path.startsWith(folder)),
  )
}
