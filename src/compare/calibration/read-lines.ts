import type { Content } from '../../base/content.js'
import { keptLines } from '../formats/text/kept-lines.js'
import { numericFormat, textFormatFor } from '../formats/text-formats.js'
import type { LineSource } from '../lines/line.js'
import type { CompareContext } from '../outcome.js'
import { Pauser } from '../pauser.js'
import type { Rules } from '../rules/rules.js'
import type { ScopedBound } from '../rules/scoped-bound.js'
import type { ContentForm } from './open-content.js'
import { OutputLine } from './output-line.js'

/** The lines of text or JSON that a comparison under a tolerance would see, and the general bound for their numbers. */
export async function numericLines(
  content: Content,
  rules: Rules,
  { name, signal }: CompareContext,
): Promise<{ next: LineSource; general: ScopedBound }> {
  const job = { expected: content, actual: content, rules, name, pauser: new Pauser(signal) }
  const as = rules.as === undefined || rules.as === 'auto' ? textFormatFor(rules, name) : rules.as
  const json =
    as === 'json' ? await (await import('../formats/json/read-json.js')).readJsonOracle(job) : undefined
  if (typeof json === 'object')
    return (await import('../formats/json/value-lines.js')).valueLines(json, rules)
  const { openSides } = await import('../formats/text/open-sides.js')
  const sides = await openSides(job, as === 'numeric' || as === 'table' ? as : numericFormat(rules, name))
  return { next: sides.expected(), general: sides.general }
}

/** Returns a function that gives the next line that `rules` compare, in the order of the content. */
export async function comparedLines(
  content: Content,
  form: Extract<ContentForm, 'lines' | 'json'>,
  rules: Rules,
  context: CompareContext,
): Promise<() => OutputLine | undefined> {
  const next =
    form === 'json'
      ? (await numericLines(content, { ...rules, unordered: false }, context)).next
      : keptLines(content, rules, 'text')
  return () => {
    const line = next()
    return line && new OutputLine(line)
  }
}
