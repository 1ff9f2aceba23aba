import type { ArtifactClient } from '@actions/artifact'
import type { WorkflowRun } from '../../report/workflow-result.js'
import type { CurrentJob } from '../runner/job.js'

/** Matches the names that `artifactName` gives, and those with a number added because the name was taken. */
export const ARTIFACT_NAME = /^oracle-regress-[a-z0-9-]*[0-9a-f]{8}-\d+(-\d+)?$/

/** The attempt is in the name because a re-run may not reuse a name of its run. */
export function artifactName({ identity, inputs, trigger }: CurrentJob): string {
  const words = [identity.dir, identity.variant, inputs.shard]
    .join(' ')
    .toLowerCase()
    .match(/[a-z0-9]+/g)
  const readable = (words ?? []).join('-').slice(0, 40).replace(/-$/, '')
  return ['oracle-regress', readable, identity.key, trigger.attempt].filter(Boolean).join('-')
}

export async function artifactClient({ serverUrl }: WorkflowRun): Promise<ArtifactClient> {
  // The toolkit makes the same check, but its error hides the cause behind advice to try again.
  if (!/^github\.com$|\.ghe\.com$|\.localhost$/i.test(new URL(serverUrl).hostname)) {
    throw new Error('GitHub Enterprise Server does not support the artifact service that this action uses.')
  }
  return (await import('@actions/artifact')).default
}
