import { existsSync, readdirSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { context } from '@actions/github'
import { checkoutAround, isInside, realPath } from '../../base/paths.js'
import type { CurrentJob } from '../runner/job.js'
import { openRepository, type Repository } from './repository.js'

/** On these events, GITHUB_SHA and the default checkout are a branch that lacks the pull request. */
const BASE_EVENTS = ['pull_request_target', 'issue_comment']
/** How many commits earlier steps may have put on top of the checkout. */
const LOCAL_COMMITS = 100

interface TestedCommit {
  readonly commit: string
  readonly problems: readonly string[]
  readonly notices: readonly string[]
}

/**
 * Finds the commit that the results belong to. That is the event's commit, unless the workspace has checkouts of
 * this repository and none holds it. One such checkout is enough, as a job may take its tests from one commit and
 * its program from another.
 */
export async function findTestedCommit(job: CurrentJob): Promise<TestedCommit> {
  const { commit, event, pullNumber } = job.trigger
  const pull = context.payload.pull_request
  const asNamed = { commit, problems: [], notices: [] }
  // A comment's event does not name the pull request's commit.
  const isNamed = pullNumber === undefined || pull !== undefined
  const others: CheckoutHistory[] = []
  for (const folder of checkoutFolders(job.inputs.testDir)) {
    const checkout = await readCheckout(job, folder).catch(() => undefined)
    if (isNamed && checkout?.history.includes(commit)) return asNamed
    if (checkout) others.push(checkout)
  }
  // On other events, the workflow must have asked for the base branch, so checking it out only gets a notice.
  const isBase = ({ head }: CheckoutHistory): boolean =>
    pullNumber !== undefined && BASE_EVENTS.includes(event) && head === context.sha
  const tested = others.find((checkout) => !isBase(checkout)) ?? others[0]
  if (!tested) return asNamed
  if (isBase(tested)) {
    const problem =
      'The checkout holds the base branch, so the pull request was not tested. Run the tests on pull_request.'
    return { ...asNamed, commit: tested.head, problems: [problem] }
  }
  const notice = `These results are for commit ${tested.head.slice(0, 7)}, which is checked out, and not for ${commit.slice(0, 7)}, which started the run.`
  return { ...asNamed, commit: tested.head, notices: isNamed ? [notice] : [] }
}

interface CheckoutHistory {
  readonly head: string
  /** The latest commits and their parents. */
  readonly history: readonly string[]
}

/** The checkout that holds the tests, the checkouts around it, and the checkouts that `path:` put beside it. */
function checkoutFolders(testDir: string): string[] {
  const workspace = realPath(resolve('.'))
  const around = (folder: string): string[] => {
    const top = checkoutAround(folder)
    return top !== undefined && isInside(workspace, top) ? [top, ...around(resolve(top, '..'))] : []
  }
  const beside = readdirSync(workspace).map((name) => join(workspace, name))
  return [...new Set([...around(realPath(resolve(testDir))), workspace, ...beside])].filter((folder) =>
    existsSync(join(folder, '.git')),
  )
}

async function readCheckout(job: CurrentJob, folder: string): Promise<CheckoutHistory | undefined> {
  const repository = await openRepository(job, folder)
  // Only this format names the parents that a shallow clone lacks.
  const log = await repository.git([
    'log',
    `-${LOCAL_COMMITS}`,
    '--format=raw',
    '--no-color',
    '--no-show-signature',
    'HEAD',
    '--',
  ])
  const history = [...log.matchAll(/^(?:commit|parent) (\w+)/gm)].map(([, sha = '']) => sha)
  const [head = ''] = history
  if (!history.includes(job.trigger.commit) && (await isOfOtherRepository(job, repository))) return undefined
  return { head, history }
}

async function isOfOtherRepository({ trigger }: CurrentJob, repository: Repository): Promise<boolean> {
  const url = await repository.git(['config', '--default=', 'remote.origin.url'])
  const name = /([^/:]+\/[^/]+?)(?:\.git)?\/?$/.exec(url)?.[1]?.toLowerCase()
  const own = [trigger.repository, context.payload.pull_request?.head?.repo?.full_name]
  return name !== undefined && !own.some((each) => each?.toLowerCase() === name)
}
