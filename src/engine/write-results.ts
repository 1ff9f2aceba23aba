import { type Content, sizeOf } from '../base/content.js'
import { visibleLine } from '../base/display.js'
import { relativePath } from '../base/paths.js'
import { plainCause } from '../base/system-error.js'
import { explain, headline } from '../compare/index.js'
import { bothEnds, type FailureFiles } from '../oracle/failure-files.js'
import { remarksOnNewOracle } from '../oracle/new-oracle-remarks.js'
import { oraclePathsOf } from '../oracle/oracle-paths.js'
import type { OracleWatch } from '../oracle/oracle-watch.js'
import { saveOracle, sha256 } from '../oracle/store.js'
import type { OutputResult } from '../report/report.js'
import { writesOracle } from '../report/verdict.js'
import type { Capture } from '../run/capture.js'
import type { TestCase } from '../suite/test-case.js'
import { outputNameOf } from './compare-outputs.js'
import { atInputLines } from './inline-lines.js'
import type { DecidedOutput } from './write-policy.js'

export interface WriterContext {
  /** What the report's paths are relative to. */
  readonly root: string
  readonly files: FailureFiles
  readonly watch?: OracleWatch
}

/** Writes one test's files, and remembers what was worth a note. */
export class ResultWriter {
  readonly warnings: string[] = []
  readonly #test: Pick<TestCase, 'id' | 'locked' | 'backup'>
  readonly #writing: WriterContext

  constructor(test: Pick<TestCase, 'id' | 'locked' | 'backup'>, writing: WriterContext) {
    this.#test = test
    this.#writing = writing
  }

  /** Throws when an oracle cannot be written. */
  save(decision: DecidedOutput): OutputResult {
    const { spec, name, paths, expected, actual, outcome, status, obstacle } = decision
    const oracle = this.#shown(paths.oracle)
    // The report lists warnings once, at its top.
    const found = outcome && { ...outcome.comparison, warnings: undefined }
    const comparison = found && spec.inline ? atInputLines(found, spec.inline.lineNumbers) : found
    const alternative = decision.alternative && this.#shown(decision.alternative)
    if (status === 'passed') return { name, oracle, alternative, status, comparison }

    const result = {
      name,
      oracle,
      alternative,
      status,
      removed: actual ? undefined : true,
      locked: this.#test.locked || spec.inline !== undefined || undefined,
      recordedBy: this.#test.locked ? undefined : spec.follows?.id,
      obstacle,
      oracleSha256: expected && sha256(expected),
      outputSha256: actual && sha256(actual),
      comparison,
    }
    if (writesOracle(decision)) {
      saveOracle(paths, actual, this.#test.backup)
      this.#writing.watch?.noteWrite(paths.oracle)
      return result
    }
    const isKept = this.#attempt(() =>
      this.#writing.files.write(paths, {
        test: this.#test.id,
        oracleSha256: result.oracleSha256,
        output: actual,
        explanation: [
          ...(comparison ? explain(comparison) : [causeOf(result)]),
          ...(alternative ? [`compared with the nearest alternative, ${visibleLine(alternative)}`] : []),
        ],
        diff: outcome?.fullDiff,
      }),
    )
    return isKept
      ? { ...result, bad: actual && this.#shown(paths.bad), diffs: this.#shown(paths.diffs) }
      : result
  }

  /** Notes what is doubtful about an oracle that `save` wrote. */
  async remarkOnNewOracle({ spec, paths, actual }: DecidedOutput): Promise<void> {
    if (actual)
      this.warnings.push(...(await remarksOnNewOracle(this.#shown(paths.oracle), actual, spec.rules)))
  }

  /** Keeps what a test in error wrote. With no stamp that calls it whole, it can never be accepted. */
  keepPartial({ capturedOutputs }: Capture): OutputResult[] {
    return capturedOutputs.map((captured) => {
      const { spec, member, content } = captured
      const paths = oraclePathsOf(spec, member)
      const keep = (): void => this.#writing.files.keepOutput(paths, this.#test.id, bothEnds(content))
      const bad = sizeOf(content) > 0 && this.#attempt(keep) ? this.#shown(paths.bad) : undefined
      return { name: outputNameOf(captured), oracle: this.#shown(paths.oracle), status: 'error', bad }
    })
  }

  /** The file's path for the report, if there was anything to keep. */
  keepStderr(errFile: string, content: Content): string | undefined {
    const keep = (): void => this.#writing.files.keepStderr(errFile, bothEnds(content))
    return sizeOf(content) > 0 && this.#attempt(keep) ? this.#shown(errFile) : undefined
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
    return relativePath(this.#writing.root, path)
  }
}

/** One line on an output that did not simply pass. */
export function causeOf({ status, oracle, locked, recordedBy, obstacle, comparison }: OutputResult): string {
  if (obstacle !== undefined) return obstacle
  if (status === 'generated') return `recorded ${oracle}`
  if (comparison?.equal) return `rewrote ${oracle}`
  if (comparison) return headline(comparison)
  if (locked) return `the locked oracle ${oracle} does not exist; write it by hand`
  return `there is no oracle ${oracle}${recordedBy === undefined ? '' : `, which ${recordedBy} records`}`
}
