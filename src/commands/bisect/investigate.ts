import type { BisectOutcome, BisectResult, Commit, NoAnswer } from './bisect-result.js'
import { describeCommit, type Range, refuseShallowEdge } from './commits.js'
import { type Mark, search } from './search.js'
import { type Trial, type TrialContext, tryCommit } from './trial.js'

export type Step =
  | { readonly kind: 'trying'; readonly commit: Commit }
  | { readonly kind: 'tried'; readonly mark: Mark; readonly trial: Trial }
  /** These fail at the bad end but do not pass at the good one, so they cannot tell the two apart. */
  | { readonly kind: 'left-out'; readonly ids: readonly string[] }

/** Checks both ends, then searches between them with the tests that tell them apart. */
export async function investigate(
  context: TrialContext,
  range: Range,
  ids: readonly string[],
  onStep: (step: Step) => void,
): Promise<BisectResult> {
  const attempt = async (sha: string, tests: readonly string[], judge = markOf): Promise<Trial> => {
    const commit = await describeCommit(context.tree, sha)
    onStep({ kind: 'trying', commit })
    const trial = await tryCommit(context, sha, tests)
    onStep({ kind: 'tried', mark: judge(trial), trial })
    return trial
  }

  const atBad = await attempt(range.bad, ids)
  const failing = atBad.failing.map(({ id }) => id)
  if (failing.length === 0) return { version: 1, tests: [], ...notBad(context, range, atBad) }

  const atGood = await attempt(range.good, failing, (trial) =>
    trial.passing.length > 0 ? 'good' : markOf(trial),
  )
  const tests = atGood.passing
  if (tests.length === 0) return { version: 1, tests: failing, ...notGood(range, atGood) }
  const deciding = new Set(tests)
  if (tests.length < failing.length)
    onStep({ kind: 'left-out', ids: failing.filter((id) => !deciding.has(id)) })

  const suspects = await search(context.tree, range, async (sha) => markOf(await attempt(sha, tests)))
  return { version: 1, tests, ...(await conclude(context.tree, suspects)) }
}

function markOf({ failing, obstacle }: Trial): Mark {
  if (failing.length > 0) return 'bad'
  return obstacle === undefined ? 'good' : 'skip'
}

async function conclude(tree: string, suspects: readonly string[]): Promise<BisectOutcome> {
  const candidates: Commit[] = []
  for (const sha of suspects) {
    await refuseShallowEdge(tree, sha)
    candidates.push(await describeCommit(tree, sha))
  }
  const [commit, rival] = candidates
  return commit && !rival ? { outcome: 'found', commit } : { outcome: 'ambiguous', candidates }
}

function notBad({ build }: TrialContext, { bad }: Range, { obstacle }: Trial): BisectOutcome {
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

function notGood({ good }: Range, { failing: [first], obstacle }: Trial): BisectOutcome {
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
