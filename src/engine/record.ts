import { type Content, sizeOf } from '../base/content.js'
import { relativePath } from '../base/paths.js'
import { plainCause } from '../base/system-error.js'
import { explain, headline } from '../compare/index.js'
import { doubtsAbout } from '../oracle/doubts.js'
import { writeFailure, writePartial } from '../oracle/failure-files.js'
import { placeOf } from '../oracle/places.js'
import { saveOracle, sha256 } from '../oracle/store.js'
import type { OutputResult } from '../report/report.js'
import { writesOracle } from '../report/verdict.js'
import type { Capture } from '../run/capture.js'
import type { TestCase } from '../suite/test-case.js'
import type { Decision } from './decide.js'
import { nameOf } from './judge.js'

/** Writes one test's files, and remembers what was worth a warning. */
export class Recorder {
  readonly warnings: string[] = []
  readonly #test: Pick<TestCase, 'id' | 'locked' | 'backup'>
  readonly #root: string

  constructor(test: Pick<TestCase, 'id' | 'locked' | 'backup'>, root: string) {
    this.#test = test
    this.#root = root
  }

  /** Throws when an oracle cannot be written. */
  carryOut(decision: Decision): OutputResult {
    const { spec, name, place, expected, actual, outcome, status } = decision
    const oracle = this.#shown(place.oracle)
    const comparison = outcome?.comparison
    if (status === 'passed') return { name, oracle, status, comparison }

    const result = {
      name,
      oracle,
      status,
      removed: actual ? undefined : true,
      locked: this.#test.locked || undefined,
      recordedBy: this.#test.locked ? undefined : spec.follows?.id,
      oracleSha256: expected && sha256(expected),
      outputSha256: actual && sha256(actual),
      comparison,
    }
    if (writesOracle(decision)) {
      saveOracle(place.oracle, actual, this.#test.backup)
      if (actual) this.warnings.push(...doubtsAbout(oracle, actual))
      return result
    }
    const isKept = this.#attempt(() =>
      writeFailure(place, {
        test: this.#test.id,
        oracleSha256: result.oracleSha256,
        output: actual,
        explanation: comparison ? explain(comparison) : [causeOf(result)],
        diff: outcome?.fullDiff,
      }),
    )
    return isKept
      ? { ...result, bad: actual && this.#shown(place.bad), diffs: this.#shown(place.diffs) }
      : result
  }

  /** Keeps what a test in error wrote. With no .diffs beside it, it can never be accepted. */
  keepPartial({ products }: Capture): OutputResult[] {
    return products.map((product) => {
      const place = placeOf(product.spec, product.member)
      const bad = this.keep(place.bad, product.content)
      return { name: nameOf(product), oracle: this.#shown(place.oracle), status: 'error', bad }
    })
  }

  /** The file's path for the report, if there was anything to keep. */
  keep(path: string, content: Content): string | undefined {
    return sizeOf(content) > 0 && this.#attempt(() => writePartial(path, content))
      ? this.#shown(path)
      : undefined
  }

  /** Failing to keep evidence never changes a verdict. */
  #attempt(write: () => void): boolean {
    try {
      write()
      return true
    } catch (error) {
      this.warnings.push(plainCause(error))
      return false
    }
  }

  #shown(path: string): string {
    return relativePath(this.#root, path)
  }
}

/** One line on an output that did not simply pass. */
export function causeOf({ status, oracle, locked, recordedBy, comparison }: OutputResult): string {
  if (status === 'generated') return `recorded ${oracle}`
  if (comparison?.equal) return `rewrote ${oracle}`
  if (comparison) return headline(comparison)
  if (locked) return `the locked oracle ${oracle} does not exist; write it by hand`
  return `there is no oracle ${oracle}${recordedBy === undefined ? '' : `, which ${recordedBy} records`}`
}
