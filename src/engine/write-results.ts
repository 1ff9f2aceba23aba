import { type Content, sizeOf } from '../base/content.js'
import { visibleLine } from '../base/display.js'
import { relativePath } from '../base/paths.js'
import { plainCause } from '../base/system-error.js'
import { explain, headline } from '../compare/index.js'
import { bothEnds, type FailureFiles } from '../oracle/failure-files.js'
import { remarksOnNewOracle } from '../oracle/new-oracle-remarks.js'
import { oraclePathsOf } from '../oracle/oracle-paths.js'
import type { OracleWatch } from '../oracle/oracle-watch.js'
import { protectionOf } from '../oracle/protection.js'
import { saveOracle, sha256 } from '../oracle/store.js'
import type { OutputResult } from '../report/report.js'
import { writesOracle } from '../report/verdict.js'
import type { Capture } from '../run/capture.js'
import type { TestCase } from '../suite/test-case.js'
import { outputNameOf } from './compare-outputs.js'
import { atInputLines } from './inline-lines.js'
import type { DecidedOutput } from './write-policy.js'

interface WriterContext {
  /** What the report's paths are relative to. */
  readonly root: string
  readonly files: FailureFiles
  readonly watch?: OracleWatch
}

/** Writes one test's oracles and failure files, and gathers remarks about them. */
export class ResultWriter {
  readonly warnings: string[] = []
  readonly #test: Pick<TestCase, 'id' | 'locked' | 'backup'>
  readonly #context: WriterContext

  constructor(test: Pick<TestCase, 'id' | 'locked' | 'backup'>, context: WriterContext) {
    this.#test = test
    this.#context = context
  }

  /**
   * Writes the oracle or the failure files that an output's status calls for. Throws if the oracle cannot be
   * written.
   */
  save(decided: DecidedOutput): OutputResult {
    const { spec, name, paths, expected, actual, outcome, status, obstacle } = decided
    const oracle = this.#shown(paths.oracle)
    // The report lists warnings once, at its top.
    const found = outcome?.comparison.warnings
      ? { ...outcome.comparison, warnings: undefined }
      : outcome?.comparison
    const comparison = found && spec.inline ? atInputLines(found, spec.inline.lineNumbers) : found
    const alternative = decided.alternative && this.#shown(decided.alternative)
    if (status === 'passed') return { name, oracle, alternative, status, comparison }

    const result = {
      name,
      oracle,
      alternative,
      status,
      removed: actual ? undefined : true,
      ...protectionOf(this.#test, spec, obstacle),
      oracleSha256: expected && sha256(expected),
      outputSha256: actual && sha256(actual),
      comparison,
    }
    if (writesOracle(decided)) {
      if (this.#test.backup) this.warnings.push(...this.#context.files.backUp(paths))
      saveOracle(paths.oracle, actual)
      this.#context.watch?.noteWrite(paths.oracle)
      return result
    }
    const isKept = this.#attempt(() =>
      this.#context.files.write(paths, {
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

  /** Adds a remark if an oracle that `save` wrote looks wrong, as when it is empty. */
  async remarkOnNewOracle({ spec, paths, actual }: DecidedOutput): Promise<void> {
    if (actual)
      this.warnings.push(...(await remarksOnNewOracle(this.#shown(paths.oracle), actual, spec.rules)))
  }

  /** Keeps what a test in error wrote. It is not stamped as whole, so it can never be accepted. */
  keepPartial({ capturedOutputs }: Capture): OutputResult[] {
    return capturedOutputs.map((captured) => {
      const { spec, member, content } = captured
      const paths = oraclePathsOf(spec, member)
      const keep = (): void => this.#context.files.keepOutput(paths, this.#test.id, bothEnds(content))
      const bad = sizeOf(content) > 0 && this.#attempt(keep) ? this.#shown(paths.bad) : undefined
      return { name: outputNameOf(captured), oracle: this.#shown(paths.oracle), status: 'error', bad }
    })
  }

  /** Saves stderr unless it is empty, and gives the file's path for the report. */
  keepStderr(errFile: string, content: Content): string | undefined {
    const keep = (): void => this.#context.files.keepStderr(errFile, bothEnds(content))
    return sizeOf(content) > 0 && this.#attempt(keep) ? this.#shown(errFile) : undefined
  }

  /** A failure file that cannot be written gives a remark, and never changes the verdict. */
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
    return relativePath(this.#context.root, path)
  }
}

/** Says in one line why an output has a status other than `passed`. */
export function causeOf({ status, oracle, locked, recordedBy, obstacle, comparison }: OutputResult): string {
  if (obstacle !== undefined) return obstacle
  if (status === 'generated') return `recorded ${oracle}`
  if (comparison?.equal) return `rewrote ${oracle}`
  if (comparison) return headline(comparison)
  if (locked) return `the locked oracle ${oracle} does not exist; write it by hand`
  return `there is no oracle ${oracle}${recordedBy === undefined ? '' : `, which ${recordedBy} records`}`
}
