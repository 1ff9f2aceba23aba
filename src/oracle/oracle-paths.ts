import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { isStamped } from '../suite/failure-stamp.js'
import { folded } from '../suite/file-keys.js'
import { failureFilesOf, forThisPlatform, withoutPlatform } from '../suite/file-names.js'
import { escapeGlob, findFiles } from '../suite/find-files.js'
import type { OutputSpec } from '../suite/test-case.js'

/** Where one oracle and its failure files lie. */
export interface OraclePaths {
  readonly oracle: string
  readonly bad: string
  readonly diffs: string
  /** The oracle is one file of a glob's folder. */
  readonly isInGlob: boolean
}

const NONE: ReadonlySet<string> = new Set()

/**
 * The paths for one output. `member` is one file of a glob, and `written` is all that the program wrote for that
 * glob. This platform's own oracle is used if it exists, unless the program writes a file of that very name.
 */
export function oraclePathsOf(
  spec: OutputSpec,
  member?: string,
  written: ReadonlySet<string> = NONE,
): OraclePaths {
  if (spec.inline) return oraclePathsAt(spec, spec.oracle)
  const common = member === undefined ? spec.oracle : join(spec.oracle, member)
  const own = forThisPlatform(common)
  const isTaken = member !== undefined && written.has(forThisPlatform(member))
  return oraclePathsAt(spec, !isTaken && existsSync(own) ? own : common)
}

export function oraclePathsAt(spec: OutputSpec, oracle: string): OraclePaths {
  const { bad, diffs } = failureFilesOf(spec, oracle)
  return { oracle, bad, diffs, isInGlob: spec.pattern !== undefined }
}

/** The files of a glob that have an oracle on this platform. */
export function recordedMembers(spec: OutputSpec, written: ReadonlySet<string> = NONE): string[] {
  if (spec.pattern === undefined) return []
  const found = findFiles(spec.oracle, [spec.pattern]).filter((file) => !isStamped(join(spec.oracle, file)))
  const files = new Set(inWrittenSpelling(spec.oracle, found, written))
  const members = [...files].flatMap((file) => {
    const common = withoutPlatform(file)
    // a.darwin.txt is a platform's oracle only where there is an a.txt. Otherwise it is an output's own name.
    const standsIn = common !== file && !written.has(file) && (files.has(common) || written.has(common))
    if (!standsIn) return [file]
    return file === forThisPlatform(common) ? [common] : []
  })
  return [...new Set(members)]
}

/**
 * Gives each oracle the spelling that the program used. Where A.txt and a.txt are one file, the old spelling would
 * count as no longer written, and deleting it would delete the new oracle.
 */
function inWrittenSpelling(folder: string, files: readonly string[], written: ReadonlySet<string>): string[] {
  const listed = new Set(files)
  const respelt = [...written].filter((member) => !listed.has(member) && existsSync(join(folder, member)))
  const spellings = new Map(respelt.map((member) => [folded(member), member]))
  return files.map((file) => (written.has(file) ? file : (spellings.get(folded(file)) ?? file)))
}

/** The paths of each oracle of an output that may have failure files. */
export function pathsWithFailures(spec: OutputSpec): OraclePaths[] {
  if (spec.pattern === undefined) return [oraclePathsOf(spec)]
  const pattern = spec.pattern.replace(/(^|\/)\*\*$/, '$1**/*')
  const oracles = Object.values(failureFilesOf(spec, '')).flatMap((ending) =>
    findFiles(spec.oracle, [pattern + escapeGlob(ending)]).map((file) =>
      join(spec.oracle, file.slice(0, -ending.length)),
    ),
  )
  return [...new Set(oracles)].map((oracle) => oraclePathsAt(spec, oracle))
}
