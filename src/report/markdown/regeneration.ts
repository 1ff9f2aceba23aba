import { changeCounts } from '../oracle-changes.js'
import type { WorkflowView } from '../view/workflow-view.js'
import type { Regeneration, WorkflowRun } from '../workflow-result.js'
import { artifactUrl, commitLink, compareUrl, repositoryUrl, runUrl } from './links.js'
import { commandBlock } from './next-steps.js'
import { changeList } from './oracle-changes.js'
import { blocks, code, prose } from './syntax.js'

export const NO_CHECKS_NOTICE = `A commit made with the default token starts no checks by itself. Approve the waiting run if there is one, push another commit, or set ${code('token')} to an App or personal token.`

/** Where the new oracles went, what to do next, and what moved in them. */
export function regenerationSection(view: WorkflowView, rows: number): string {
  const { regeneration, workflowRun } = view
  if (!regeneration || !workflowRun) return ''
  const { changes, obstacle } = regeneration
  if (changes.length === 0) return 'No oracle was regenerated, so there is nothing to commit.'
  return blocks(
    `#### New oracles: ${changeCounts(changes)}`,
    obstacle && `⚠️ ${prose(obstacle, 800)}`,
    deliveryText(view, regeneration, workflowRun),
    changeList(changes, rows),
    checksNotice(regeneration),
  )
}

function deliveryText(view: WorkflowView, { delivery }: Regeneration, workflowRun: WorkflowRun): string {
  switch (delivery.to) {
    case 'commit':
      return `**Committed** to ${code(delivery.branch)} as ${commitLink(workflowRun, delivery.commit)}. Pull before you push again.`
    case 'pull-request':
      return `**Review and merge** [pull request ${delivery.number}](${repositoryUrl(workflowRun)}/pull/${delivery.number}), which holds the new oracles.`
    case 'side-branch':
      return `**[Open a pull request](${compareUrl(workflowRun, delivery.base, delivery.branch)})** from ${code(delivery.branch)}, which holds the new oracles.`
    case 'artifact':
      return inArtifact(view, workflowRun)
  }
}

function inArtifact(
  { artifacts: [artifact], fetchRegenerated }: WorkflowView,
  workflowRun: WorkflowRun,
): string {
  if (!fetchRegenerated || !artifact) return '**Nothing was committed or uploaded.**'
  return blocks(
    `**Nothing was committed.** Take the new oracles from the [artifact](${artifactUrl(workflowRun, artifact)}), then commit them:`,
    commandBlock(fetchRegenerated),
  )
}

function checksNotice({ delivery, mayStartNoChecks }: Regeneration): string {
  if (!mayStartNoChecks || delivery.to === 'artifact' || delivery.to === 'side-branch') return ''
  return NO_CHECKS_NOTICE
}

/** The body of the pull request that proposes regenerated oracles. */
export function proposalBody(regeneration: Regeneration, workflowRun: WorkflowRun, rows: number): string {
  return blocks(
    `[This run](${runUrl(workflowRun)}) regenerated the oracles from commit ${commitLink(workflowRun, workflowRun.commit)}, and a second run of those tests matched them. Merge if the changes are intended.`,
    regeneration.obstacle && `⚠️ ${prose(regeneration.obstacle, 800)}`,
    `#### New oracles: ${changeCounts(regeneration.changes)}`,
    changeList(regeneration.changes, rows),
    checksNotice(regeneration),
  )
}
