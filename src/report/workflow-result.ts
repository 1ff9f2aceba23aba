import type { Difference } from '../compare/index.js'
import type { Report, TestResult } from './report.js'
import { failsRun } from './verdict.js'

/** Everything that a comment, job summary, issue or pull request says about a run. */
export interface WorkflowResult {
  readonly legs: readonly Leg[]
  /** Faults that belong to no one leg, such as a job that never reported. Each fails the run. */
  readonly problems?: readonly string[]
  /** Reasons to doubt the run that do not fail it, such as a checkout of another commit. */
  readonly notices?: readonly string[]
  readonly workflowRun?: WorkflowRun
  /** What the pull request itself does to oracles. */
  readonly review?: readonly OracleChange[]
  /** What the pull request no longer checks. */
  readonly weakened?: readonly Weakening[]
  readonly regeneration?: Regeneration
  /** The label that asks for the run's output to be committed. Set only where a workflow listens for it. */
  readonly acceptLabel?: string
  readonly bisection?: BisectionFinding
}

/** One run of a suite: one job of a matrix, or all its shards together. */
export interface Leg {
  readonly label: string
  readonly report?: Report
  /** Why the report is absent or incomplete. It fails the run. */
  readonly problem?: string
  readonly artifacts: readonly UploadedArtifact[]
  /** Where the repository lies in the folder from which the report's paths start. */
  readonly checkoutPath?: string
  readonly failedOnBase?: readonly BaseFailure[]
}

/** A failing test that the run of the pull request's base commit has too. */
export interface BaseFailure {
  readonly test: string
  /** The test fails there by the very same change. */
  readonly isAlike: boolean
}

export interface UploadedArtifact {
  readonly id: number
  readonly name: string
  /** Whether `accept --from` would find output in it. */
  readonly acceptable: boolean
}

/** The workflow run. Its fields come from the runner, never from a report. */
export interface WorkflowRun {
  readonly serverUrl: string
  /** `owner/name`. */
  readonly repository: string
  readonly runId: number
  readonly commit: string
  readonly job?: string
  /** What starts the command on a machine that has not installed it. */
  readonly launcher?: string
}

export interface OracleChange {
  readonly path: string
  readonly kind: 'changed' | 'added' | 'deleted'
  /** How much moved from the old oracle to the new, such as "3 of 120 values differ". */
  readonly summary?: string
  readonly cause?: string
  readonly largest?: Difference
  /** The change would not have failed the test. */
  readonly tolerated?: boolean
}

/** One finding of the comparison with the base commit's suite. Without `test`, it is about the whole suite. */
export type Weakening =
  | { readonly kind: 'removed'; readonly test: string; readonly isDeleted: boolean }
  /** The test was skipped in this run, and the pull request edits its input or the settings that skip it. */
  | { readonly kind: 'skipped'; readonly test: string }
  /** A setting lets more pass, or the test's command starts other programs or reads other files. */
  | {
      readonly kind: 'loosened' | 'other-command'
      readonly test?: string
      readonly setting: string
      readonly before?: string
      readonly after?: string
    }
  /** The test passed in this run, but would fail under the base commit's settings. */
  | {
      readonly kind: 'would-fail'
      readonly test: string
      readonly cause: string
      readonly difference?: Difference
    }
  | {
      readonly kind: 'unchecked'
      readonly test: string
      readonly values: number
      readonly couldBecomeZero: number
    }
  | { readonly kind: 'not-compared'; readonly test?: string; readonly reason: string }

export interface Regeneration {
  readonly changes: readonly OracleChange[]
  readonly delivery: Delivery
  /** Why the oracles did not go where they were asked to, in whole sentences. */
  readonly obstacle?: string
  /** The token may be the default one, whose pushes start no checks. */
  readonly mayStartNoChecks?: boolean
}

type Delivery =
  | { readonly to: 'artifact' }
  | { readonly to: 'commit'; readonly branch: string; readonly commit: string }
  | { readonly to: 'pull-request'; readonly branch: string; readonly number: number }
  | { readonly to: 'side-branch'; readonly branch: string; readonly base: string }

/** What a bisection found: one commit, several that it could not tell apart, or why it found none. */
export type BisectionFinding =
  | {
      readonly suspects: readonly {
        readonly sha: string
        readonly subject: string
        readonly author: string
      }[]
    }
  | { readonly obstacle: string }

export function legPasses({ report, problem }: Leg): boolean {
  return problem === undefined && report?.result === 'passed' && !report.tests.some(failsRun)
}

export function workflowPasses({ legs, problems = [] }: WorkflowResult): boolean {
  return legs.length > 0 && problems.length === 0 && legs.every(legPasses)
}

export function reportsOf({ legs }: WorkflowResult): Report[] {
  return legs.flatMap(({ report }) => report ?? [])
}

export function testsOf(result: WorkflowResult): TestResult[] {
  return reportsOf(result).flatMap(({ tests }) => tests)
}
