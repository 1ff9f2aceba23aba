import type { UploadedArtifact, WorkflowRun } from '../workflow-result.js'
import { code } from './syntax.js'

export function repositoryUrl({ serverUrl, repository }: WorkflowRun): string {
  return `${serverUrl}/${repository}`
}

export function runUrl(workflowRun: WorkflowRun): string {
  return `${repositoryUrl(workflowRun)}/actions/runs/${workflowRun.runId}`
}

export function artifactUrl(workflowRun: WorkflowRun, { id }: UploadedArtifact): string {
  return `${runUrl(workflowRun)}/artifacts/${id}`
}

/** The page that opens a pull request. Brackets are encoded too, as they would end a link. */
export function compareUrl(workflowRun: WorkflowRun, base: string, branch: string): string {
  const range = [base, branch].map((name) => encodeURIComponent(name).replaceAll('%2F', '/')).join('...')
  return `${repositoryUrl(workflowRun)}/compare/${range.replaceAll('(', '%28').replaceAll(')', '%29')}?expand=1`
}

export function commitLink(workflowRun: WorkflowRun, sha: string): string {
  return `[${code(sha.slice(0, 7))}](${repositoryUrl(workflowRun)}/commit/${encodeURIComponent(sha)})`
}

/** A link to the only artifact, or to the run's list of them. */
export function artifactLink(
  artifacts: readonly UploadedArtifact[],
  workflowRun: WorkflowRun,
): string | undefined {
  const [first, second] = artifacts
  if (second) return `[artifacts](${runUrl(workflowRun)}#artifacts)`
  return first && `[artifact](${artifactUrl(workflowRun, first)})`
}
