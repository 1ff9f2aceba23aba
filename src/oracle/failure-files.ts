import { closeSync, constants, existsSync, lstatSync, openSync, readFileSync, writeSync } from 'node:fs'
import { basename, join } from 'node:path'
import { type Content, sizeOf, sliceOf } from '../base/content.js'
import { grouped, visibleLine } from '../base/display.js'
import { shownPath } from '../base/paths.js'
import { UsageError } from '../base/usage-error.js'
import {
  type FailureStamp,
  isMarkedOlder,
  isStamped,
  OLDER_MARK,
  stampLines,
} from '../suite/failure-stamp.js'
import type { FileRoles } from '../suite/file-roles.js'
import type { OutputSpec, TestCase } from '../suite/test-case.js'
import { removeFile, writeDurably, writeWhole } from './atomic-write.js'
import { gitTracking } from './git-files.js'
import { type OraclePaths, oraclePathsAt, pathsWithFailures, recordedMembers } from './oracle-paths.js'

/** This many bytes are kept from each end of the output of a test in error. */
const PARTIAL_END_BYTES = 256 * 1024

interface FailureDetails extends Omit<FailureStamp, 'output'> {
  readonly output?: Content
  readonly explanation: readonly string[]
  readonly diff?: string
}

/** Makes every write and deletion of a .bad, .diffs, .err or .bkp file. It touches no file that may be the user's. */
export class FailureFiles {
  readonly #roles: FileRoles
  readonly #isTracked = gitTracking()

  constructor(roles: FileRoles) {
    this.#roles = roles
  }

  clear(test: Pick<TestCase, 'outputs' | 'errFile'>): void {
    for (const spec of test.outputs) {
      const allPaths = pathsWithFailures(spec)
      // The test may have failed against the common oracle before this platform got its own.
      if (spec.kind !== 'glob' && allPaths[0]?.oracle !== spec.oracle)
        allPaths.unshift(oraclePathsAt(spec, spec.oracle))
      for (const paths of allPaths) this.clearAt(paths)
    }
    if (this.isLeftByRun(test.errFile)) removeFile(test.errFile)
  }

  /** Removes the .bad file before the .diffs file, whose stamp is the proof that a run wrote the .bad file. */
  clearAt(paths: OraclePaths): void {
    for (const path of [paths.bad, paths.diffs].filter((file) => this.isLeftByRun(file, paths)))
      removeFile(path)
  }

  /**
   * Version 1.0 saved the output of a test in error as NAME.bad with no stamp, which a glob such as `*` would take
   * for an oracle. Such a file is removed if NAME has an oracle and the program does not write NAME.bad itself.
   */
  clearUnstamped(spec: OutputSpec, written: ReadonlySet<string>): void {
    const recorded = new Set(recordedMembers(spec, written))
    for (const member of recorded) {
      const path = join(spec.oracle, member)
      const isLeftOver = member.endsWith('.bad') && recorded.has(member.slice(0, -'.bad'.length))
      if (isLeftOver && !written.has(member) && !this.#isTracked(path)) removeFile(path)
    }
  }

  /**
   * Whether a file exists and was left by a run, so that it may be replaced or removed. A stamp proves that.
   * Partial output, stderr and backups have no stamp, so they count as left by a run unless git tracks them.
   */
  isLeftByRun(path: string, paths?: OraclePaths): boolean {
    if (!exists(path) || !this.#roles.isFailureFile(path) || lstatSync(path).isDirectory()) return false
    if (isStamped(path)) return true
    const isLoneDiffs = path === paths?.diffs && !exists(paths.bad)
    return !isLoneDiffs && !this.#isTracked(path)
  }

  /** Writes .bad before .diffs, so that a stamp never calls an output whole before it is. */
  write(paths: OraclePaths, failure: FailureDetails): void {
    const { test, oracleSha256, output, explanation, diff } = failure
    if (output) this.keepOutput(paths, test, output)
    const [oracle, bad] = namesOf(paths)
    const hunks = diff ? ['', `--- ${oracle}`, `+++ ${bad}`, diff.replace(/\n$/, '')] : []
    this.#stamp(paths, { test, oracleSha256, output: output ? 'whole' : 'absent' }, [
      ...explanation,
      ...hunks,
    ])
  }

  /** Keeps an output that cannot be accepted until `write` has stamped it as whole. */
  keepOutput(paths: OraclePaths, test: string, output: Content): void {
    this.#requireFree(paths.bad, paths)
    // In a glob's folder, a .bad file with no stamp could pass for an oracle.
    if (paths.isInGlob) this.#stamp(paths, { test, output: 'partial' }, [])
    else this.#requireFree(paths.diffs, paths)
    writeWhole(paths.bad, output)
  }

  /** Keeps the standard error of a test in error. */
  keepStderr(errFile: string, content: Content): void {
    this.#requireFree(errFile)
    writeWhole(errFile, content)
  }

  /**
   * Copies an oracle that is about to be replaced to .bkp, and gives a remark if a file of the user's is in the way.
   * A glob's oracles get no copy, as it could pass for one more oracle.
   */
  backUp({ oracle, isInGlob }: OraclePaths): string[] {
    if (isInGlob || !existsSync(oracle)) return []
    const backup = `${oracle}.bkp`
    // A link would be written through, and a run never makes one.
    if (exists(backup) && !(lstatSync(backup).isFile() && this.isLeftByRun(backup))) {
      return [
        `the old oracle was not saved as ${shownPath(backup)}, since git tracks that file or no run wrote it; rename or delete it to get backups again`,
      ]
    }
    writeDurably(backup, { path: oracle })
    return []
  }

  /** Notes that a run has left this test out, so that `accept` does not take its output for the latest. */
  markOlder({ outputs }: Pick<TestCase, 'outputs'>): void {
    for (const { diffs } of outputs.flatMap(pathsWithFailures)) {
      if (!isStamped(diffs) || isMarkedOlder(diffs) || !lstatSync(diffs).isFile()) continue
      const descriptor = openSync(diffs, constants.O_WRONLY | constants.O_APPEND)
      try {
        writeSync(descriptor, OLDER_MARK)
      } finally {
        closeSync(descriptor)
      }
    }
  }

  #stamp(paths: OraclePaths, stamp: FailureStamp, body: readonly string[]): void {
    this.#requireFree(paths.diffs, paths)
    const lines = [...stampLines({ ...stamp, test: visibleLine(stamp.test) }, ...namesOf(paths)), '', ...body]
    writeWhole(paths.diffs, { bytes: Buffer.from(`${lines.join('\n')}\n`) })
  }

  #requireFree(path: string, paths?: OraclePaths): void {
    if (!exists(path) || this.isLeftByRun(path, paths)) return
    throw new UsageError(
      `${shownPath(path)} was left as it is, since git tracks it or no run wrote it. Rename or delete it, so that this failure can be saved there.`,
    )
  }
}

function exists(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false }) !== undefined
  } catch {
    return false
  }
}

function namesOf({ oracle, bad }: OraclePaths): [oracle: string, bad: string] {
  return [visibleLine(basename(oracle)), visibleLine(basename(bad))]
}

/** Reads back the explanation and the diff from a .diffs file. */
export function readExplanation({ diffs }: OraclePaths): Pick<FailureDetails, 'explanation' | 'diff'> {
  const text = readFileSync(diffs, 'utf8').replace(OLDER_MARK, '')
  const [explanation = '', diff] = text.slice(text.indexOf('\n\n') + 2).split(/\n\n--- .*\n\+\+\+ .*\n/, 2)
  return { explanation: explanation.trimEnd().split('\n'), diff }
}

/** Cuts the middle out of a long output, so that it is small enough to keep and to upload. */
export function bothEnds(content: Content): Content {
  const size = sizeOf(content)
  if (size <= 2 * PARTIAL_END_BYTES) return content
  const gap = Buffer.from(`\n[oracle-regress left out ${grouped(size - 2 * PARTIAL_END_BYTES)} bytes here]\n`)
  const head = sliceOf(content, 0, PARTIAL_END_BYTES)
  const tail = sliceOf(content, size - PARTIAL_END_BYTES, PARTIAL_END_BYTES)
  return { bytes: Buffer.concat([head, gap, tail]) }
}
