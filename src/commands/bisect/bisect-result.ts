export interface Commit {
  /** The full hash. */
  readonly sha: string
  readonly subject: string
  /** The author's name as git records it, which need not be an account's name. */
  readonly author: string
}

/** What `oracle-regress bisect --json` writes. Later releases may add fields. */
export type BisectResult = {
  readonly version: 1
  /** The ids of the tests that decided between good and bad. */
  readonly tests: readonly string[]
} & BisectOutcome

export type BisectOutcome =
  | { readonly outcome: 'found'; readonly commit: Commit }
  /** Some commits could not be tested, so the first bad commit is one of `candidates`, listed oldest first. */
  | { readonly outcome: 'ambiguous'; readonly candidates: readonly Commit[] }
  /** `message` is one line that gives the cause and the fix. */
  | { readonly outcome: 'inconclusive'; readonly reason: NoAnswer; readonly message: string }

export type NoAnswer = 'bad-passes' | 'good-fails' | 'bad-untestable' | 'good-untestable' | 'interrupted'
