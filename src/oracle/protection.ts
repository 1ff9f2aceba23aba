import type { OutputSpec, TestCase } from '../suite/test-case.js'

/** What keeps an output from becoming its oracle. A report gives the same three fields for each output. */
export interface OracleProtection {
  /** The suite is locked, or the expected lines are in the test's input. */
  readonly locked?: boolean
  /** The id of another test, which records the oracle that this one shares. */
  readonly recordedBy?: string
  /** Any other reason, with its fix, such as that the oracle is also an input. */
  readonly obstacle?: string
}

export function protectionOf(
  { locked }: Pick<TestCase, 'locked'>,
  { inline, follows }: OutputSpec,
  obstacle?: string,
): OracleProtection {
  return {
    locked: locked || inline !== undefined || undefined,
    recordedBy: locked ? undefined : follows?.id,
    obstacle,
  }
}

/**
 * Whether an output may be written over its oracle. A run, `--regen`, `accept`, `review` and the reports all ask
 * here, so a report never offers what `accept` would refuse on these grounds.
 */
export function mayBecomeOracle({ locked, recordedBy, obstacle }: OracleProtection): boolean {
  return !locked && recordedBy === undefined && obstacle === undefined
}
