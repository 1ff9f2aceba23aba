import { realpathSync } from 'node:fs'
import { join, relative, resolve } from 'node:path'
import { checkoutAround, isInside, realPath, shownPath } from '../../base/paths.js'
import { UsageError } from '../../base/usage-error.js'
import { checkOptions, type RunOptions } from '../../engine/options.js'
import { planRun, type RunPlan } from '../../engine/plan.js'
import { withSession } from '../../process/session.js'
import type { Suite } from '../../suite/test-case.js'
import type { BisectResult } from './bisect-result.js'
import { repositoryOf, resolveRange } from './commits.js'
import { type BisectStep, findBadCommit } from './find-bad-commit.js'
import { takeOverlay } from './overlay.js'
import { withWorktree } from './worktree.js'

interface BisectOptions {
  readonly good: string
  readonly bad: string
  /** A shell command to run at each commit, in the worktree's copy of the working folder. */
  readonly build?: string
  readonly suite: RunOptions
  /** Files that hold an earlier result, and so must not be taken for inputs. */
  readonly oldReports?: readonly string[]
  readonly signal: AbortSignal
  /** Is called with today's suite before anything runs. It may throw to stop the search. */
  readonly onSuite?: (suite: Suite) => void
  readonly onStep: (step: BisectStep) => void
}

/** Finds the commit that broke today's tests, without touching the user's tree. */
export async function bisect(options: BisectOptions): Promise<BisectResult> {
  try {
    return await bisectInWorktree(options)
  } catch (error) {
    // Ctrl-C also stops git, so an error after an interruption is not worth reporting.
    if (!options.signal.aborted) throw error
    const message = 'The search was interrupted.'
    return { version: 1, tests: [], outcome: 'inconclusive', reason: 'interrupted', message }
  }
}

async function bisectInWorktree({
  good,
  bad,
  build,
  suite,
  oldReports,
  signal,
  onSuite,
  onStep,
}: BisectOptions): Promise<BisectResult> {
  const here = realpathSync.native('.')
  const repository = await repositoryOf(startOf(here, suite.dir))
  const checked = checkOptions(suite)
  const today = await planWithin(repository, { ...checked, oldReports })
  onSuite?.(today.suite)
  const range = await resolveRange(repository, good, bad)
  const ids = today.tests.filter(({ knownFailure }) => !knownFailure).map(({ id }) => id)
  return withSession(async (session) => {
    const overlay = await takeOverlay(today.suite, repository, range.good, session.scratch.newPath())
    return withWorktree(repository, here, session.scratch.newPath(), (worktree) => {
      const moved = (path: string): string => join(worktree, relative(repository, path))
      const options = { ...checked, dir: moved(today.suite.root), baseDir: moved(here), signal }
      return findBadCommit({ repository, worktree, session, overlay, build, options }, range, ids, onStep)
    })
  })
}

/** Where to look for the repository. It may lie below the working folder, as after actions/checkout with `path:`. */
function startOf(here: string, dir: string = '.'): string {
  const below = checkoutAround(here) === undefined ? checkoutAround(realPath(resolve(dir))) : undefined
  return below !== undefined && isInside(here, below) ? below : here
}

/** Plans the run with real paths, because git gives the repository by its real path. */
async function planWithin(repository: string, options: Parameters<typeof planRun>[0]): Promise<RunPlan> {
  const plan = await planRun(options)
  const dir = realpathSync.native(plan.suite.root)
  if (isInside(repository, dir)) return dir === plan.suite.root ? plan : planRun({ ...options, dir })
  throw new UsageError(
    `The test folder ${shownPath(dir)} is outside the repository ${repository}. Copy it into the repository; it need not be committed.`,
  )
}
