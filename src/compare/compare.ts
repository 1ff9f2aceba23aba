import type { Content } from '../base/content.js'
import { visibleLine } from '../base/display.js'
import { UsageError } from '../base/usage-error.js'
import { holdsBinary, sameContent, startsBinary } from './bytes.js'
import { checkFitsInMemory } from './limits.js'
import { hasFields, textMode } from './mode.js'
import type { CompareContext, Outcome } from './outcome.js'
import { Pace } from './pace.js'
import type { Rules } from './rules/rules.js'

export type { CompareContext, Outcome }

/**
 * Judges `actual` against the oracle `expected`. Throws a UsageError when a rule cannot apply.
 * Most outputs are the oracle's very bytes, so everything else is loaded only when it is needed.
 */
export async function compare(
  expected: Content,
  actual: Content,
  rules: Rules,
  context: CompareContext = {},
): Promise<Outcome> {
  context.signal?.throwIfAborted()
  if (context.comparator) {
    const { askComparator } = await import('./external/comparator.js')
    return askComparator(context.comparator, expected, actual)
  }
  try {
    if (rules.filter === undefined && rules.checker === undefined) {
      return await compareContents(expected, actual, rules, context)
    }
    const { compareByCommands } = await import('./external/commands.js')
    return await compareByCommands(expected, actual, rules, context, compareContents)
  } catch (error) {
    if (!(error instanceof UsageError) || context.name === undefined) throw error
    throw new UsageError(`${visibleLine(context.name)}: ${error.message}`)
  }
}

async function compareContents(
  expected: Content,
  actual: Content,
  rules: Rules,
  { name, signal }: CompareContext,
): Promise<Outcome> {
  const job = { expected, actual, rules, pace: new Pace(signal) }
  const same = await sameContent(expected, actual, job.pace)
  let mode = rules.as ?? 'auto'
  if (mode === 'auto') {
    const binary = startsBinary(actual) || (!same && (await holdsBinary(expected, job.pace)))
    mode = binary ? 'bytes' : textMode(rules, name)
  }
  // An output that has turned binary is a regression, not a fault of the rules.
  if (
    hasFields(rules) &&
    (mode === 'text' || (mode === 'bytes' && (rules.as === 'bytes' || startsBinary(expected))))
  ) {
    throw new UsageError(
      `"fields" matches nothing when the content is read as ${mode}. Set "as" to numeric, table or json, or remove "fields".`,
    )
  }
  if (mode === 'bytes') {
    if (same) return { comparison: { equal: true, as: mode } }
    return (await import('./formats/bytes/explain-bytes.js')).diagnoseBytes(job)
  }
  if (mode === 'json' || rules.unordered)
    checkFitsInMemory(mode === 'json' ? 'as: json' : 'unordered', [expected, actual])
  if (!same) return (await import('./compare-text.js')).compareText(job, mode, name)
  if (hasFields(rules) || rules.onlyLines?.length)
    await (await import('./compare-text.js')).checkRulesApply(job, mode)
  return { comparison: { equal: true, as: mode } }
}
