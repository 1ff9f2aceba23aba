import { auditContent, type ContentAudit } from '../../compare/index.js'
import { type Addition, withAdditions } from './additions.js'
import type { TestVariation } from './find-variation.js'

/** Audits a test's output under its rules and `additions`. It returns undefined if the rules cannot apply to it. */
export async function auditWith(
  { prepared }: TestVariation,
  additions: readonly Addition[],
): Promise<ContentAudit | undefined> {
  const content = prepared?.oracle ?? prepared?.samples[0]?.content
  if (!prepared || !content) return undefined
  const { context, rules } = prepared
  return auditContent(content, withAdditions(rules, additions), context).catch((): undefined => {
    context.signal?.throwIfAborted()
  })
}

/** Whether `added` would change nothing in what a test checks, given that it gets `present` anyway. */
export async function isUntouched(
  test: TestVariation,
  present: readonly Addition[],
  added: readonly Addition[],
): Promise<boolean> {
  if (added.length === 0) return true
  if (added.some(({ rules }) => !(rules.masks ?? rules.sections ?? rules.fields))) return false
  const before = await auditWith(test, present)
  const after = await auditWith(test, [...present, ...added])
  if (!before || !after) return false
  const isText = ({ as }: ContentAudit): boolean => as === 'text' || as === 'numeric' || as === 'table'
  const known = new Set(before.rules.map(({ rule }) => rule))
  const widensKnown = after.rules.length < before.rules.length + added.length
  return (
    (before.as === after.as || (isText(before) && isText(after))) &&
    !(widensKnown && before.rules.length > 0) &&
    after.rules.every(({ rule, matches }) => known.has(rule) || matches === 0)
  )
}
