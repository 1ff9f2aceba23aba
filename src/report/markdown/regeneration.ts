import { type Account, type Origin, type Regeneration, repositoryUrl, runUrl } from './account.js'
import { commitLink } from './heading.js'
import { acceptFromArtifact, commands } from './next-steps.js'
import { changeCounts, changeList } from './oracle-changes.js'
import { blocks, code, prose } from './syntax.js'

/** Where the new oracles went, what to do next, and what moved in them. */
export function regenerationSection(account: Account, rows: number): string {
  const { regeneration, origin } = account
  if (!regeneration || !origin || regeneration.changes.length === 0) return ''
  const { changes, obstacle } = regeneration
  return blocks(
    obstacle && `⚠️ ${prose(obstacle, 800)}`,
    whereabouts(account, regeneration, origin),
    checksNotice(regeneration),
    `#### New oracles: ${changeCounts(changes)}`,
    changeList(changes, rows),
  )
}

export function compareUrl(origin: Origin, base: string, branch: string): string {
  const range = [base, branch].map((name) => encodeURIComponent(name).replaceAll('%2F', '/')).join('...')
  return `${repositoryUrl(origin)}/compare/${range.replaceAll('(', '%28').replaceAll(')', '%29')}?expand=1`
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
    `**Nothing was committed.** Take the new oracles from the [artifact](${artifact.url}), then commit them:`,
    commands(acceptFromArtifact(leg.report, artifact, origin), origin),
  )
}

function checksNotice({ delivery, mayStartNoChecks }: Regeneration): string {
  if (!mayStartNoChecks || delivery.to === 'artifact' || delivery.to === 'side-branch') return ''
  return `A commit made with the default token starts no checks by itself. Approve the waiting run if there is one, push another commit, or set ${code('token')} to an App or personal token.`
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
