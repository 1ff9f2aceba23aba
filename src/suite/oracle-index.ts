import { dirname } from 'node:path'
import { relativePath } from '../base/paths.js'
import { withoutPlatform } from './file-names.js'
import { globMatcher } from './find-files.js'
import type { OutputSpec } from './test-case.js'

interface Claim<Owner> {
  readonly owner: Owner
  readonly output: OutputSpec
}

/** macOS and Windows usually take A.out and a.out for one file. */
export function pathKey(path: string): string {
  return process.platform === 'darwin' || process.platform === 'win32' ? path.toLowerCase() : path
}

/** Answers whose oracle a path is, counting the files of globs and those of other platforms. */
export function indexOracles<Owner extends { readonly outputs: readonly OutputSpec[] }>(
  owners: readonly Owner[],
): (path: string) => Claim<Owner> | undefined {
  const files = new Map<string, Claim<Owner>>()
  const folders = new Map<string, Claim<Owner>[]>()
  for (const owner of owners) {
    for (const output of owner.outputs) {
      const key = pathKey(output.oracle)
      if (output.kind === 'glob') folders.set(key, [...(folders.get(key) ?? []), { owner, output }])
      else if (!files.has(key)) files.set(key, { owner, output })
    }
  }
  const inFolder = (path: string): Claim<Owner> | undefined => {
    for (let below = path; folders.size > 0 && dirname(below) !== below; below = dirname(below)) {
      const claim = folders.get(pathKey(dirname(below)))?.find(({ output }) => globHolds(output, path))
      if (claim) return claim
    }
    return undefined
  }
  const exactly = (path: string): Claim<Owner> | undefined => files.get(pathKey(path)) ?? inFolder(path)
  return (path) =>
    exactly(path) ?? (withoutPlatform(path) === path ? undefined : exactly(withoutPlatform(path)))
}

function globHolds({ oracle, pattern }: OutputSpec, path: string): boolean {
  return pattern !== undefined && globMatcher(pattern)(relativePath(oracle, path))
}
