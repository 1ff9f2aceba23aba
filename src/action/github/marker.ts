import * as v from 'valibot'
import { failsRun } from '../../report/verdict.js'
import { testsOf, type WorkflowResult, workflowPasses } from '../../report/workflow-result.js'
import { digest } from '../runner/identity.js'
import type { CurrentJob } from '../runner/job.js'
import type { GitHub } from './client.js'

const MARKER = v.object({
  key: v.string(),
  /** The test folder and platform, by which a regeneration in another workflow finds the comment. */
  suite: v.string(),
  run: v.number(),
  attempt: v.number(),
  /**
   * Identifies the step that wrote the post, to tell its own retried request from another job with the same key.
   */
  writer: v.string(),
  commit: v.string(),
  event: v.string(),
  /** A digest of what failed; empty for a pass. */
  failures: v.string(),
  /** The id of the artifact that the post is about, or `merged` for all the artifacts of the run. */
  artifact: v.optional(v.union([v.number(), v.literal('merged')])),
  /** Set when the comment of `mode: report` shows more than failing tests, such as a job that never reported. */
  hasProblems: v.optional(v.boolean()),
})

/**
 * The hidden data that ends each of our comments and issues. Text from a report never comes last, so it cannot
 * forge a marker.
 */
export type CommentMarker = v.InferOutput<typeof MARKER>

export interface MarkedPost {
  /** A comment's id or an issue's number. */
  readonly id: number
  readonly marker: CommentMarker
  /** ISO 8601. */
  readonly editedAt?: string
}

interface Post {
  readonly id: number
  readonly body?: string | null
  readonly updated_at?: string
  readonly user: { readonly login: string; readonly type?: string } | null
}

export function markerFor(
  { identity, inputs, trigger, scratch }: CurrentJob,
  result: WorkflowResult,
): CommentMarker {
  const report = result.legs[0]?.report
  const failing = testsOf(result)
    .filter(failsRun)
    .map(({ id }) => id)
  return {
    key: identity.key,
    suite: digest([report?.dir ?? identity.dir, report?.platform ?? process.platform]),
    run: trigger.runId,
    attempt: trigger.attempt,
    writer: digest(scratch),
    commit: trigger.commit,
    event: trigger.event,
    failures: workflowPasses(result) ? '' : digest(failing),
    artifact: inputs.mode === 'report' ? 'merged' : result.legs[0]?.artifacts[0]?.id,
    hasProblems: (inputs.mode === 'report' && Boolean(result.problems?.length)) || undefined,
  }
}

export function withMarker(body: string, marker: CommentMarker): string {
  return `${body} <!-- oracle-regress ${JSON.stringify(marker)} -->`
}

/** The posts that end in a marker and that we wrote. Anyone can paste a marker, so the author is checked too. */
export async function ownPosts({ api }: GitHub, posts: readonly Post[]): Promise<MarkedPost[]> {
  const marked = posts.flatMap(({ id, body, user, updated_at: editedAt }) => {
    const json = /<!-- oracle-regress (\{[^\n<>]*\}) -->$/.exec(body?.trimEnd().slice(-1000) ?? '')?.[1]
    const parsed = v.safeParse(v.pipe(v.string(), v.parseJson(), MARKER), json)
    return parsed.success ? [{ id, marker: parsed.output, user, editedAt }] : []
  })
  // Only a personal token has a user. GitHub refuses this request for the default token and for Apps.
  const self = marked.some(({ user }) => user?.type !== 'Bot')
    ? await api.rest.users.getAuthenticated().catch(() => undefined)
    : undefined
  return marked.filter(({ user }) => user && (user.type === 'Bot' || user.login === self?.data.login))
}

/** Whether two different jobs or steps of the same attempt wrote these markers, which have the same key. */
export function sharesKey(theirs: CommentMarker, ours: CommentMarker): boolean {
  return theirs.run === ours.run && theirs.attempt === ours.attempt && theirs.writer !== ours.writer
}

/** Whether the first marker is from a later run or attempt. Run ids rise with time, and a re-run keeps its id. */
export function isLater(theirs: CommentMarker, ours: CommentMarker): boolean {
  return theirs.run === ours.run ? theirs.attempt > ours.attempt : theirs.run > ours.run
}
