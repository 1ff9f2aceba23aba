import type { FileComparator } from '../compare/index.js'
import type { FailureFiles } from '../oracle/failure-files.js'
import type { OracleWatch } from '../oracle/oracle-watch.js'
import type { Capture } from '../run/capture.js'
import type { RunContext } from '../run/execute.js'
import type { Suite, TestCase } from '../suite/test-case.js'
import type { ComparedOutput } from './compare-outputs.js'
import type { WritePolicy } from './write-policy.js'

/** What the tests of one run share. */
export interface TestContext extends WritePolicy {
  readonly suite: Suite
  readonly runContext: RunContext
  readonly files: FailureFiles
  readonly watch: OracleWatch
  /** Adds to a judgement what speaks against writing its oracle. */
  readonly guard: (test: TestCase, compared: ComparedOutput) => ComparedOutput
  readonly comparator?: FileComparator
  /** Settles when the test that records a shared oracle is done with it. */
  readonly whenDone: (id: string) => Promise<unknown> | undefined
  readonly onCapture?: (test: TestCase, capture: Capture) => void
}
