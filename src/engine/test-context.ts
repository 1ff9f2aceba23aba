import type { FileComparator } from '../compare/index.js'
import type { FailureFiles } from '../oracle/failure-files.js'
import type { OracleWatch } from '../oracle/oracle-watch.js'
import type { WriteGuards } from '../oracle/write-guards.js'
import type { Capture } from '../run/capture.js'
import type { RunContext } from '../run/execute.js'
import type { Suite, TestCase } from '../suite/test-case.js'
import type { WritePolicy } from './write-policy.js'

/** What the tests of one run share. */
export interface TestContext extends WritePolicy {
  readonly suite: Suite
  readonly runContext: RunContext
  readonly files: FailureFiles
  readonly watch: OracleWatch
  readonly guards: WriteGuards
  readonly comparator?: FileComparator
  /** Settles when the test with this id has ended. A test waits for the one that records its shared oracle. */
  readonly whenDone: (id: string) => Promise<unknown> | undefined
  readonly onCapture?: (test: TestCase, capture: Capture) => void
}
