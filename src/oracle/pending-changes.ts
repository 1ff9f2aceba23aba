import { existsSync, lstatSync } from 'node:fs'
import type { Content } from '../base/content.js'
import { visibleLine } from '../base/display.js'
import { isInside, projectOf, realPath } from '../base/paths.js'
import { SAME_MOMENT_MS, statOrNothing } from '../base/stat.js'
import { isMarkedOlder, readStamp } from '../suite/failure-stamp.js'
import { inputFilesOf } from '../suite/input-folders.js'
import type { OutputSpec, Suite, TestCase } from '../suite/test-case.js'
import { FailureFiles } from './failure-files.js'
import { type OraclePaths, pathsWithFailures } from './oracle-paths.js'
import { mayBecomeOracle, type OracleProtection, protectionOf } from './protection.js'
import { readOracle, saveOracle, sha256 } from './store.js'
import { WriteGuards } from './write-guards.js'

/** An output that could become its oracle. */
export interface PendingChange {
  readonly test: TestCase
  readonly spec: OutputSpec
  readonly paths: OraclePaths
  /** Absent when the program no longer writes this file, so that accepting deletes the oracle. */
  readonly output?: Content
  /** Why it must not be accepted. */
  readonly objection?: Objection
}

interface Objection {
  /** A `refused` change makes `accept` fail. A `skipped` change does not, as nothing is wrong. */
  readonly kind: 'refused' | 'skipped'
  readonly reason: string
  /** The only objection is that the output is from an earlier run. */
  readonly isOlder?: boolean
}

/** What is known of the run that made an output. */
interface OutputOrigin {
  readonly wasInError: boolean
  readonly oracleSha256?: string
  /** A later run left the test out, so the program may have changed since. */
  readonly isOlder?: boolean
  readonly hasNewerInput?: boolean
}

export interface PendingOptions {
  /** Also take what earlier runs left for tests that the last run did not include. */
  readonly older?: boolean
  /** Globs of test ids. A test that is named by its whole id is taken as with `older`. */
  readonly filter?: readonly string[]
  /** The fix to suggest when the run used other tests or oracles than this checkout has. */
  readonly fixWhenOutdated?: string
}

export const INLINE_REFUSAL = 'its expected lines are in its input; edit them there if they are wrong'

/** Whether an oracle of this output may be deleted because the program no longer writes it. */
export function mayBeRemoved({ kind, optional }: OutputSpec): boolean {
  return kind === 'glob' || (kind === 'file' && optional === true)
}

/**
 * Finds the outputs that await a decision in one test folder, and accepts or rejects them for `accept` and
 * `review`.
 */
export class PendingChanges {
  readonly #suite: Suite
  readonly #files: FailureFiles
  readonly #guards: WriteGuards
  readonly #fixWhenOutdated: string
  readonly #takesOlder: (test: TestCase) => boolean

  constructor(suite: Suite, { older = false, filter = [], fixWhenOutdated }: PendingOptions) {
    this.#fixWhenOutdated = fixWhenOutdated ?? 'run the test again'
    this.#suite = suite
    this.#files = new FailureFiles(suite.roles)
    this.#guards = new WriteGuards(suite)
    this.#takesOlder = ({ id }) => older || filter.includes(id)
  }

  /** The changes that runs of these tests left as failure files. */
  of(tests: readonly TestCase[]): PendingChange[] {
    return tests.flatMap((test) =>
      test.outputs.flatMap((spec) => pathsWithFailures(spec).flatMap((paths) => this.#at(test, spec, paths))),
    )
  }

  /** The change with its objection, if there is one. */
  examine(change: PendingChange, origin: OutputOrigin): PendingChange {
    return { ...change, objection: this.#objectionTo(change, origin) }
  }

  /** Makes the output the oracle, and removes its failure files. It gives any remark about the backup. */
  accept({ test, paths, output, objection }: PendingChange): string[] {
    if (objection) throw new Error(`Cannot accept ${paths.oracle}: ${objection.reason}`)
    const remarks = test.backup ? this.#files.backUp(paths) : []
    saveOracle(paths.oracle, output)
    this.#files.clearAt(paths)
    return remarks
  }

  /** Throws the output away. The oracle stays. */
  reject({ paths }: PendingChange): void {
    this.#files.clearAt(paths)
  }

  #at(test: TestCase, spec: OutputSpec, paths: OraclePaths): PendingChange[] {
    const stamp = readStamp(paths.diffs)
    if (stamp && stamp.test !== visibleLine(test.id)) return []
    const isRemoved = stamp?.output === 'absent' && mayBeRemoved(spec)
    const hasBad = !isRemoved && this.#files.isLeftByRun(paths.bad) && lstatSync(paths.bad).isFile()
    if (!hasBad && !isRemoved) return []
    const change = { test, spec, paths, output: hasBad ? { path: paths.bad } : undefined }
    const wasInError = !stamp || stamp.output === 'partial'
    return [
      this.examine(change, {
        wasInError,
        oracleSha256: stamp?.oracleSha256,
        isOlder: isMarkedOlder(paths.diffs),
        hasNewerInput: hasNewerInput(inputFilesOf(test, this.#suite.roles), paths),
      }),
    ]
  }

  #objectionTo({ test, spec, paths, output }: PendingChange, origin: OutputOrigin): Objection | undefined {
    if (test.knownFailure) return skipped('the test is a known failure; take it off that list first')
    if ((origin.isOlder || origin.hasNewerInput) && !this.#takesOlder(test)) {
      const newer = origin.isOlder ? 'the last run, which left it out' : 'its input'
      return { ...skipped(`its output is older than ${newer}; run it again, or add --older`), isOlder: true }
    }
    if (origin.wasInError)
      return refused('the test ended in an error, so its output may be partial; fix that and run it again')
    const protection = protectionOf(test, spec)
    if (!mayBecomeOracle(protection)) return objectionOf(protection, spec)
    if (!isInside(projectOf(this.#suite.root), realPath(paths.oracle)))
      return refused('it lies outside the project; use --regen if that is meant')
    const obstacle = this.#guards.obstacleTo(test, spec, paths.oracle, {
      isRemoval: !output,
      mayHideAnswer: !existsSync(paths.oracle),
    })
    if (obstacle !== undefined) return refused(obstacle)
    const oracle = readOracle(paths.oracle)
    const now = oracle && sha256(oracle)
    if (now === origin.oracleSha256) return undefined
    return now === (output && sha256(output))
      ? skipped('it is already accepted')
      : refused(`the oracle has changed since that run; ${this.#fixWhenOutdated}`)
  }
}

function objectionOf({ recordedBy }: OracleProtection, { inline }: OutputSpec): Objection {
  if (inline) return refused(INLINE_REFUSAL)
  return recordedBy === undefined
    ? refused('the oracle is locked; edit it by hand if it is wrong')
    : skipped(`${recordedBy} records this oracle, and this test must match it`)
}

function refused(reason: string): Objection {
  return { kind: 'refused', reason }
}

function skipped(reason: string): Objection {
  return { kind: 'skipped', reason }
}

/**
 * Whether an input changed after the failure was saved. The .diffs file is dated by its ctime, since unpacking an
 * archive restores an older mtime. An input dated in the future is passed over, as its clock cannot be trusted.
 */
function hasNewerInput(inputs: readonly string[], { diffs }: OraclePaths): boolean {
  const savedAt = (statOrNothing(diffs)?.ctimeMs ?? Number.POSITIVE_INFINITY) + SAME_MOMENT_MS
  const now = Date.now()
  return inputs.some((path) => {
    const changedAt = statOrNothing(path)?.mtimeMs ?? 0
    return changedAt > savedAt && changedAt < now + SAME_MOMENT_MS
  })
}
