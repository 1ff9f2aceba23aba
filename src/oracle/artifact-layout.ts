import { posix } from 'node:path'

export const ARTIFACT_REPORT = 'report.json'
export const ARTIFACT_HTML = 'report.html'
/** What the Action knows beyond the report: the leg, the attempt and the commit. */
export const ARTIFACT_RUN = 'run.json'

const RESERVED: readonly string[] = [ARTIFACT_REPORT, ARTIFACT_HTML, ARTIFACT_RUN]

/**
 * The path of one of a report's files in an artifact. It is the file's path in the project, so that unpacked
 * oracles land in place. Characters that GitHub or a zip would refuse are percent-encoded.
 */
export function artifactPath(dir: string, path: string): string {
  const safe = posix
    .join('.', dir, path)
    .replace(/["%:<>|*?\\\p{Cc}]/gu, percentEncode)
    .replace(/(?<=^|\/)\.\.(?=\/|$)/g, '%2E%2E')
  return RESERVED.includes(safe) ? percentEncode(safe) + safe.slice(1) : safe
}

function percentEncode(character: string): string {
  return `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`
}
