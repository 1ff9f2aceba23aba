import type { BisectOutcome, BisectResult, Commit, NoAnswer } from './bisect-result.js'
import { type CommitRange, describeCommit, refuseShallowEdge } from './commits.js'
import { type BisectMark, runGitBisect } from './git-bisect.js'
import { type BisectContext, type CommitResult, testCommit } from './test-commit.js'

export type BisectStep =
  | { readonly kind: 'trying'; readonly commit: Commit }
  | { readonly kind: 'tried'; readonly mark: BisectMark; readonly commitResult: CommitResult }
  /** These tests fail at the bad commit and do not pass at the good one, so the search cannot use them. */
  | { readonly kind: 'left-out'; readonly ids: readonly string[] }

/** Checks both ends, then searches between them with the tests that tell them apart. */
export async function findBadCommit(
  context: BisectContext,
  range: CommitRange,
  ids: readonly string[],
  onStep: (step: BisectStep) => void,
): Promise<BisectResult> {
  const attempt = async (sha: string, tests: readonly string[], markFor = markOf): Promise<CommitResult> => {
    const commit = await describeCommit(context.worktree, sha)
    onStep({ kind: 'trying', commit })
    const commitResult = await testCommit(context, sha, tests)
    onStep({ kind: 'tried', mark: markFor(commitResult), commitResult })
    return commitResult
  }

  const atBad = await attempt(range.bad, ids)
  const failing = atBad.failing.map(({ id }) => id)
  if (failing.length === 0) return { version: 1, tests: [], ...whyBadEndIsUnusable(context, range, atBad) }

  const atGood = await attempt(range.good, failing, (commitResult) =>
    commitResult.passing.length > 0 ? 'good' : markOf(commitResult),
  )
  const tests = atGood.passing
  if (tests.length === 0) return { version: 1, tests: failing, ...whyGoodEndIsUnusable(range, atGood) }
  const deciding = new Set(tests)
  if (tests.length < failing.length)
    onStep({ kind: 'left-out', ids: failing.filter((id) => !deciding.has(id)) })

  const suspects = await runGitBisect(context.worktree, range, async (sha) =>
    markOf(await attempt(sha, tests)),
  )
  return { version: 1, tests, ...(await outcomeFor(context.worktree, suspects)) }
}

function markOf({ failing, obstacle }: CommitResult): BisectMark {
  if (failing.length > 0) return 'bad'
  return obstacle === undefined ? 'good' : 'skip'
}

async function outcomeFor(worktree: string, suspects: readonly string[]): Promise<BisectOutcome> {
  const candidates: Commit[] = []
  for (const sha of suspects) {
    await refuseShallowEdge(worktree, sha)
    candidates.push(await describeCommit(worktree, sha))
  }
  const [commit, rival] = candidates
  return commit && !rival ? { outcome: 'found', commit } : { outcome: 'ambiguous', candidates }
}

function whyBadEndIsUnusable(
  { build }: BisectContext,
  { bad }: CommitRange,
  { obstacle }: CommitResult,
): BisectOutcome {
  const end = `the bad commit ${bad.slice(0, 7)}`
  if (obstacle === undefined) {
    return noAnswer(
      'bad-passes',
      `No test fails at ${end}. The cause may be an uncommitted change, a flaky test or the machine.`,
    )
  }
  const fix =
    build === undefined
      ? 'If the program needs building, give --build.'
      : 'Check that --build works in a fresh clone.'
  return noAnswer('bad-untestable', `Cannot test ${end} (${obstacle}). ${fix}`)
}

function whyGoodEndIsUnusable(
  { good }: CommitRange,
  { failing: [first], obstacle }: CommitResult,
): BisectOutcome {
  const end = `the good commit ${good.slice(0, 7)}`
  if (!first)
    return noAnswer('good-untestable', `Cannot test ${end} (${obstacle}). Give --good another commit.`)
  return noAnswer(
    'good-fails',
    `Today's tests also fail at ${end} (${first.id}: ${first.cause}). Give --good a commit that matches today's oracles, and name the program by a relative path. If that commit once passed, the machine or a dependency may have changed.`,
  )
}

function noAnswer(reason: NoAnswer, message: string): BisectOutcome {
  return { outcome: 'inconclusive', reason, message }
}
