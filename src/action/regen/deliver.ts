import { join } from 'node:path'
import { counted } from '../../base/display.js'
import { plainCause } from '../../base/system-error.js'
import { runUrl } from '../../report/markdown/links.js'
import { changeCounts, regeneratedOracles } from '../../report/oracle-changes.js'
import type { Report } from '../../report/report.js'
import type { Regeneration } from '../../report/workflow-result.js'
import { openRepository } from '../git/repository.js'
import type { CurrentJob } from '../runner/job.js'
import { commitOracles } from './commit.js'
import { openPullRequest } from './open-pull-request.js'
import { mayStartNoChecks, push } from './push.js'

/** Pushes the new oracles to the branch. Failing that, they go to a side branch, or else stay in the artifact. */
export async function deliverOracles(job: CurrentJob, report: Report): Promise<Regeneration> {
  const { inputs, trigger } = job
  const changes = regeneratedOracles(report)
  const draft: Regeneration = {
    changes,
    delivery: { to: 'artifact' },
    mayStartNoChecks: mayStartNoChecks(inputs.token),
  }
  if (changes.length === 0 || inputs.regenTo === 'artifact') return draft
  if (trigger.branch === undefined) {
    const subject = trigger.pullNumber === undefined ? 'a tag or another run' : 'a pull request'
    return {
      ...draft,
      obstacle: `This run is for ${subject}, not for a branch. To have the oracles committed, start the workflow by hand on a branch of this repository.`,
    }
  }
  try {
    return await commitAndPush(job, draft, trigger.branch)
  } catch (error) {
    return { ...draft, obstacle: `The commit could not be made: ${plainCause(error)}` }
  }
}

async function commitAndPush(job: CurrentJob, draft: Regeneration, base: string): Promise<Regeneration> {
  const { inputs, trigger, identity } = job
  const { changes } = draft
  const repository = await openRepository(job)
  if ((await repository.git(['rev-parse', 'HEAD'])) !== trigger.commit) {
    throw new Error(`the checkout is not at the commit of ${base} that started this run.`)
  }
  const title = `Regenerate ${counted(changes.length, 'oracle')}`
  const commit = await commitOracles(repository, {
    parent: trigger.commit,
    changes,
    message: `${title}\n\n${changeCounts(changes)}, by ${runUrl(trigger)}`,
    indexFile: join(job.scratch, 'index'),
  })
  if (!commit) return { ...draft, changes: [] }
  job.cancellation.throwIfAborted()

  const isDirect = inputs.regenTo === 'commit' || (inputs.regenTo === 'auto' && !trigger.onDefaultBranch)
  const obstacle = isDirect ? await push(repository, commit, base, commit.parent) : undefined
  if (isDirect && !obstacle) return { ...draft, delivery: { to: 'commit', branch: base, commit: commit.sha } }

  const branch = `oracle-regress/regen-${trigger.runId}-${trigger.attempt}-${identity.key}`
  const sideObstacle = await push(repository, commit, branch, '')
  if (sideObstacle) return { ...draft, obstacle: [...new Set([obstacle, sideObstacle])].join(' ').trim() }
  return openPullRequest(job, { ...draft, obstacle }, { title, branch, base })
}
