import type { Account, Origin, Regeneration } from './account.js'
import { artifactUrl, commitLink, compareUrl, repositoryUrl, runUrl } from './links.js'
import { acceptFromArtifact, commands } from './next-steps.js'
import { changeCounts, changeList } from './oracle-changes.js'
import { blocks, code, prose } from './syntax.js'

export const NO_CHECKS_NOTICE = `A commit made with the default token starts no checks by itself. Approve the waiting run if there is one, push another commit, or set ${code('token')} to an App or personal token.`

/** Where the new oracles went, what to do next, and what moved in them. */
export function regenerationSection(account: Account, rows: number): string {
  const { regeneration, origin } = account
  if (!regeneration || !origin) return ''
  const { changes, obstacle } = regeneration
  if (changes.length === 0) return 'No oracle was regenerated, so there is nothing to commit.'
  return blocks(
    `#### New oracles: ${changeCounts(changes)}`,
    obstacle && `⚠️ ${prose(obstacle, 800)}`,
    whereabouts(account, regeneration, origin),
    changeList(changes, rows),
    checksNotice(regeneration),
  )
}

function whereabouts(account: Account, { delivery }: Regeneration, origin: Origin): string {
  switch (delivery.to) {
    case 'commit':
      return `**Committed** to ${code(delivery.branch)} as ${commitLink(origin, delivery.commit)}. Pull before you push again.`
    case 'pull-request':
      return `**Review and merge** [pull request ${delivery.number}](${repositoryUrl(origin)}/pull/${delivery.number}), which holds the new oracles.`
    case 'side-branch':
      return `**[Open a pull request](${compareUrl(origin, delivery.base, delivery.branch)})** from ${code(delivery.branch)}, which holds the new oracles.`
    case 'artifact':
      return inArtifact(account, origin)
  }
}

function inArtifact({ legs: [leg] }: Account, origin: Origin): string {
  const artifact = leg?.artifacts[0]
  if (!leg?.report || !artifact) return '**Nothing was committed or uploaded.**'
  return blocks(
    `**Nothing was committed.** Take the new oracles from the [artifact](${artifactUrl(origin, artifact)}), then commit them:`,
    commands(acceptFromArtifact(leg.report, artifact, origin), origin),
  )
}

function checksNotice({ delivery, mayStartNoChecks }: Regeneration): string {
  if (!mayStartNoChecks || delivery.to === 'artifact' || delivery.to === 'side-branch') return ''
  return NO_CHECKS_NOTICE
}

/** The body of the pull request that proposes regenerated oracles. */
export function proposalBody(regeneration: Regeneration, origin: Origin, rows: number): string {
  return blocks(
    `[This run](${runUrl(origin)}) regenerated the oracles from commit ${commitLink(origin, origin.commit)}, and a second run of those tests matched them. Merge if the changes are intended.`,
    regeneration.obstacle && `⚠️ ${prose(regeneration.obstacle, 800)}`,
    `#### New oracles: ${changeCounts(regeneration.changes)}`,
    changeList(regeneration.changes, rows),
    checksNotice(regeneration),
  )
}
