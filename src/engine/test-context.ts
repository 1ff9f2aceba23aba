import type { FileComparator } from '../compare/index.js'
import type { FailureFiles } from '../oracle/failure-files.js'
import type { OracleWatch } from '../oracle/oracle-watch.js'
import type { Capture } from '../run/capture.js'
import type { Bench } from '../run/execute.js'
import type { Suite, TestCase } from '../suite/test-case.js'
import type { Policy } from './decide.js'
import type { Judgement } from './judge.js'

/** What the tests of one run share. */
export interface TestContext extends Policy {
  readonly suite: Suite
  readonly bench: Bench
  readonly files: FailureFiles
  readonly watch: OracleWatch
  /** Adds to a judgement what speaks against writing its oracle. */
  readonly guard: (test: TestCase, judgement: Judgement) => Judgement
  readonly comparator?: FileComparator
  /** Settles when the test that records a shared oracle is done with it. */
  readonly whenDone: (id: string) => Promise<unknown> | undefined
  readonly onCapture?: (test: TestCase, capture: Capture) => void
}
