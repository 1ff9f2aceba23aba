import { UsageError } from '../../base/usage-error.js'
import type { CheckedOptions } from '../../engine/options.js'
import { runSuite } from '../../engine/run-suite.js'
import type { Session } from '../../process/session.js'
import type { TestResult } from '../../report/report.js'
import { build } from './build.js'
import { applyOverlay, type Overlay } from './overlay.js'
import { checkOutAfresh } from './worktree.js'

/** What every commit is tested with. The folders in `options` lie in `worktree`. */
export interface BisectContext {
  /** The user's own checkout. */
  readonly repository: string
  readonly worktree: string
  readonly session: Session
  readonly overlay: Overlay
  readonly build?: string
  readonly options: CheckedOptions & {
    readonly dir: string
    readonly baseDir: string
    readonly signal: AbortSignal
  }
}

/** The results of some tests at one commit. A test in neither list gave no answer, and `obstacle` says why. */
export interface CommitResult {
  readonly passing: readonly string[]
  readonly failing: readonly TestResult[]
  readonly obstacle?: string
  /** The end of the output of a build that failed. */
  readonly buildLog?: string
}

export async function testCommit(
  context: BisectContext,
  sha: string,
  ids: readonly string[],
): Promise<CommitResult> {
  const { baseDir, shell, signal } = context.options
  await checkOutAfresh(context.repository, context.worktree, sha)
  const built =
    context.build === undefined
      ? undefined
      : await build(context.session, context.build, baseDir, shell, signal)
  if (built?.ok === false) return { ...untestable('the build failed'), buildLog: built.log }
  try {
    return await runTests(context, ids)
  } catch (error) {
    if (error instanceof UsageError) return untestable(error.message.replace(/\.$/, ''))
    throw error
  } finally {
    signal.throwIfAborted()
  }
}

async function runTests(
  { overlay, worktree, options }: BisectContext,
  ids: readonly string[],
): Promise<CommitResult> {
  const present = new Set((await applyOverlay(overlay, worktree, options)).tests.map(({ id }) => id))
  const runnable = ids.filter((id) => present.has(id))
  const tests =
    runnable.length > 0 ? (await runSuite({ ...options, filter: [], ids: runnable, ci: true })).tests : []
  const absent = ids.find((id) => !present.has(id))
  const inconclusive = tests.find((test) => test.status !== 'passed' && !showsRegression(test))
  const obstacle = inconclusive && `${inconclusive.id}: ${inconclusive.cause ?? inconclusive.status}`
  return {
    passing: tests.filter(({ status }) => status === 'passed').map(({ id }) => id),
    failing: tests.filter(showsRegression),
    obstacle: absent === undefined ? obstacle : `${absent} is not in this commit`,
  }
}

/** A missing program, a fault of the machine or a rule that cannot apply says nothing about the commit. */
function showsRegression({ status, error }: TestResult): boolean {
  return (
    status === 'failed' ||
    (status === 'error' && error !== 'command' && error !== 'environment' && error !== 'rules')
  )
}

function untestable(obstacle: string): CommitResult {
  return { passing: [], failing: [], obstacle }
}
