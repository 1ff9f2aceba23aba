import type { Artifact, Leg, Origin } from './account.js'
import { code } from './syntax.js'

export function repositoryUrl({ serverUrl, repository }: Origin): string {
  return `${serverUrl}/${repository}`
}

export function runUrl(origin: Origin): string {
  return `${repositoryUrl(origin)}/actions/runs/${origin.runId}`
}

export function artifactUrl(origin: Origin, { id }: Artifact): string {
  return `${runUrl(origin)}/artifacts/${id}`
}

/** The page that opens a pull request. Brackets are encoded too, as they would end a link. */
export function compareUrl(origin: Origin, base: string, branch: string): string {
  const range = [base, branch].map((name) => encodeURIComponent(name).replaceAll('%2F', '/')).join('...')
  return `${repositoryUrl(origin)}/compare/${range.replaceAll('(', '%28').replaceAll(')', '%29')}?expand=1`
}

export function commitLink(origin: Origin, sha: string): string {
  return `[${code(sha.slice(0, 7))}](${repositoryUrl(origin)}/commit/${encodeURIComponent(sha)})`
}

/** To the only artifact, or to the run's list of them. */
export function artifactLink(legs: readonly Leg[], origin: Origin): string | undefined {
  const [first, second] = legs.flatMap((leg) => leg.artifacts)
  if (second) return `[artifacts](${runUrl(origin)}#artifacts)`
  return first && `[artifact](${artifactUrl(origin, first)})`
}
