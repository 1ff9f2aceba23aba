import type { Regeneration, WorkflowResult, WorkflowRun } from '../workflow-result.js'
import { artifactUrl, commitLink, compareUrl, repositoryUrl, runUrl } from './links.js'
import { acceptFromArtifact, commands } from './next-steps.js'
import { changeCounts, changeList } from './oracle-changes.js'
import { blocks, code, prose } from './syntax.js'

export const NO_CHECKS_NOTICE = `A commit made with the default token starts no checks by itself. Approve the waiting run if there is one, push another commit, or set ${code('token')} to an App or personal token.`

/** Where the new oracles went, what to do next, and what moved in them. */
export function regenerationSection(result: WorkflowResult, rows: number): string {
  const { regeneration, workflowRun } = result
  if (!regeneration || !workflowRun) return ''
  const { changes, obstacle } = regeneration
  if (changes.length === 0) return 'No oracle was regenerated, so there is nothing to commit.'
  return blocks(
    `#### New oracles: ${changeCounts(changes)}`,
    obstacle && `⚠️ ${prose(obstacle, 800)}`,
    deliveryText(result, regeneration, workflowRun),
    changeList(changes, rows),
    checksNotice(regeneration),
  )
}

function deliveryText(result: WorkflowResult, { delivery }: Regeneration, workflowRun: WorkflowRun): string {
  switch (delivery.to) {
    case 'commit':
      return `**Committed** to ${code(delivery.branch)} as ${commitLink(workflowRun, delivery.commit)}. Pull before you push again.`
    case 'pull-request':
      return `**Review and merge** [pull request ${delivery.number}](${repositoryUrl(workflowRun)}/pull/${delivery.number}), which holds the new oracles.`
    case 'side-branch':
      return `**[Open a pull request](${compareUrl(workflowRun, delivery.base, delivery.branch)})** from ${code(delivery.branch)}, which holds the new oracles.`
    case 'artifact':
      return inArtifact(result, workflowRun)
  }
}

function inArtifact({ legs: [leg] }: WorkflowResult, workflowRun: WorkflowRun): string {
  const artifact = leg?.artifacts[0]
  if (!leg?.report || !artifact) return '**Nothing was committed or uploaded.**'
  return blocks(
    `**Nothing was committed.** Take the new oracles from the [artifact](${artifactUrl(workflowRun, artifact)}), then commit them:`,
    commands(acceptFromArtifact(leg.report, artifact, workflowRun), workflowRun),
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
