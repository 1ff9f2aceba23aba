import { readFileSync } from 'node:fs'
import { realPath } from '../base/paths.js'
import { isFile, statOrNothing } from '../base/stat.js'
import type { OutputSpec, TestCase } from '../suite/test-case.js'
import { placeOf, recordedMembers } from './places.js'
import { sha256 } from './store.js'

/** Enough of a file's state to tell that it was written. */
interface Mark {
  readonly inode: number
  readonly size: number
  readonly modifiedMs: number
  readonly touchedMs: number
}

const LARGEST_HASHED_BYTES = 256 * 1024
/** So small an oracle serves as its own hash, which is quicker. */
const LARGEST_KEPT_BYTES = 1024

type Marks = ReadonlyMap<string, Mark>

/**
 * Notices an oracle that changes during a run, other than by the run's own writes. A command that writes one
 * would have its own output, or another test's, compared with that and not with what was saved.
 */
export class OracleWatch {
  readonly #atStart: ReadonlyMap<TestCase, Marks>
  /** By real path. An oracle that the run deleted has no mark. */
  readonly #written = new Map<string, Mark | undefined>()
  /** `cp -p` can leave the size and the time of writing as they were. So can `chmod`, which changes nothing. */
  readonly #hashes = new Map<string, string | undefined>()

  /** Make it before any command runs. `chosen` are the tests that will run. */
  constructor(tests: readonly TestCase[], chosen: readonly TestCase[]) {
    this.#atStart = new Map(tests.map((test) => [test, marksOf(test)]))
    for (const [oracle, { size }] of chosen.flatMap((test) => [...(this.#atStart.get(test) ?? [])])) {
      if (size <= LARGEST_HASHED_BYTES) this.#hashes.set(oracle, hashOf(oracle))
    }
  }

  /** Call it straight after the run itself has written or deleted an oracle. */
  noteWrite(oracle: string): void {
    this.#written.set(realPath(oracle), markOf(oracle))
  }

  /** The oracles of a test that something else has written, made or deleted. */
  changed(test: TestCase): string[] {
    const [before, now] = [this.#atStart.get(test), marksOf(test)]
    return [...new Set([...(before?.keys() ?? []), ...now.keys()])].filter((oracle) => {
      const mark = now.get(oracle)
      if (isSame(before?.get(oracle), mark)) {
        const hash = mark?.touchedMs === before?.get(oracle)?.touchedMs ? undefined : this.#hashes.get(oracle)
        return hash !== undefined && hash !== hashOf(oracle)
      }
      const key = realPath(oracle)
      return !this.#written.has(key) || !isSame(this.#written.get(key), mark)
    })
  }

  /**
   * As `changed`, for a test that this run leaves out. Another run may be recording its oracles meanwhile, so new
   * ones do not count. Nor, where `othersMayWrite`, does one that was replaced whole, as a run does it.
   */
  changedElsewhere(test: TestCase, othersMayWrite: boolean): string[] {
    return this.changed(test).filter((oracle) => {
      const before = this.#atStart.get(test)?.get(oracle)
      if (!before) return false
      return !othersMayWrite || test.locked || markOf(oracle)?.inode === before.inode
    })
  }
}

function isSame(a: Mark | undefined, b: Mark | undefined): boolean {
  return a?.inode === b?.inode && a?.size === b?.size && a?.modifiedMs === b?.modifiedMs
}

function markOf(path: string): Mark | undefined {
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

function marksOf({ outputs }: TestCase): Marks {
  const marks = new Map<string, Mark>()
  for (const spec of outputs) {
    const oracles = membersOf(spec).map((member) => placeOf(spec, member).oracle)
    for (const oracle of [...oracles, ...(spec.alternatives ?? []).map(({ path }) => path)]) {
      const mark = markOf(oracle)
      if (mark) marks.set(oracle, mark)
    }
  }
  return marks
}

function membersOf(spec: OutputSpec): (string | undefined)[] {
  try {
    return spec.kind === 'glob' ? recordedMembers(spec) : [undefined]
  } catch {
    // The comparison meets the same fault, and reports it.
    return []
  }
}
