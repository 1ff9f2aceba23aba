import { readFileSync } from 'node:fs'
import { realPath } from '../base/paths.js'
import { isFile, statOrNothing } from '../base/stat.js'
import type { OutputSpec, TestCase } from '../suite/test-case.js'
import { oraclePathsOf, recordedMembers } from './oracle-paths.js'
import { sha256 } from './store.js'

/** Enough of a file's status to tell that it was written. */
interface FileState {
  readonly inode: number
  readonly size: number
  readonly modifiedMs: number
  readonly touchedMs: number
}

const LARGEST_HASHED_BYTES = 256 * 1024
/** An oracle up to this size is kept whole, which is quicker than hashing it. */
const LARGEST_KEPT_BYTES = 1024

type FileStates = ReadonlyMap<string, FileState>

/**
 * Notices an oracle that changes during a run, other than by the run's own writes. If a test's command wrote to an
 * oracle, the output would be compared with that and not with what was saved.
 */
export class OracleWatch {
  readonly #atStart: ReadonlyMap<TestCase, FileStates>
  /** The oracles that this run wrote, by real path. The state is undefined for an oracle that it deleted. */
  readonly #written = new Map<string, FileState | undefined>()
  /**
   * `cp -p` can change a file and keep its size and modification time. Only the content tells that from a harmless
   * `chmod`.
   */
  readonly #hashes = new Map<string, string | undefined>()

  /** Construct it before any command runs. `chosen` are the tests that will run. */
  constructor(tests: readonly TestCase[], chosen: readonly TestCase[]) {
    this.#atStart = new Map(tests.map((test) => [test, statesOf(test)]))
    for (const [oracle, { size }] of chosen.flatMap((test) => [...(this.#atStart.get(test) ?? [])])) {
      if (size <= LARGEST_HASHED_BYTES) this.#hashes.set(oracle, hashOf(oracle))
    }
  }

  /** Call it straight after the run itself has written or deleted an oracle. */
  noteWrite(oracle: string): void {
    this.#written.set(realPath(oracle), stateOf(oracle))
  }

  /** The oracles of a test that something else has written, made or deleted. */
  changed(test: TestCase): string[] {
    const [before, now] = [this.#atStart.get(test), statesOf(test)]
    return [...new Set([...(before?.keys() ?? []), ...now.keys()])].filter((oracle) => {
      const state = now.get(oracle)
      if (isSame(before?.get(oracle), state)) {
        const hash =
          state?.touchedMs === before?.get(oracle)?.touchedMs ? undefined : this.#hashes.get(oracle)
        return hash !== undefined && hash !== hashOf(oracle)
      }
      const key = realPath(oracle)
      return !this.#written.has(key) || !isSame(this.#written.get(key), state)
    })
  }

  /**
   * As `changed`, for a test that this run leaves out. New oracles do not count, as another run may be recording
   * them. With `othersMayWrite`, neither does an oracle that was replaced by a rename, which is how a run writes.
   */
  changedElsewhere(test: TestCase, othersMayWrite: boolean): string[] {
    return this.changed(test).filter((oracle) => {
      const before = this.#atStart.get(test)?.get(oracle)
      if (!before) return false
      return !othersMayWrite || test.locked || stateOf(oracle)?.inode === before.inode
    })
  }
}

function isSame(a: FileState | undefined, b: FileState | undefined): boolean {
  return a?.inode === b?.inode && a?.size === b?.size && a?.modifiedMs === b?.modifiedMs
}

function stateOf(path: string): FileState | undefined {
  const stats = statOrNothing(path)
  return stats && { inode: stats.ino, size: stats.size, modifiedMs: stats.mtimeMs, touchedMs: stats.ctimeMs }
}

function hashOf(path: string): string | undefined {
  try {
    if (!isFile(path)) return undefined
    const bytes = readFileSync(path)
    return bytes.length <= LARGEST_KEPT_BYTES ? bytes.toString('latin1') : sha256({ bytes })
  } catch {
    return undefined
  }
}

function statesOf({ outputs }: TestCase): FileStates {
  const states = new Map<string, FileState>()
  for (const spec of outputs) {
    const oracles = membersOf(spec).map((member) => oraclePathsOf(spec, member).oracle)
    for (const oracle of [...oracles, ...(spec.alternatives ?? []).map(({ path }) => path)]) {
      const state = stateOf(oracle)
      if (state) states.set(oracle, state)
    }
  }
  return states
}

function membersOf(spec: OutputSpec): (string | undefined)[] {
  try {
    return spec.kind === 'glob' ? recordedMembers(spec) : [undefined]
  } catch {
    // The comparison will meet the same error, and report it.
    return []
  }
}
