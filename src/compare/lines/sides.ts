import type { Content } from '../../base/content.js'
import { UsageError } from '../../base/usage-error.js'
import { type Bound, boundOf } from '../numbers/bound.js'
import type { Pace } from '../pace.js'
import type { Rules } from '../rules/rules.js'
import { withHeaders } from './columns.js'
import { decodedChunks } from './decoded-chunks.js'
import type { LineSource, Reading } from './line.js'
import { readLines } from './read-lines.js'

/** Both sides as lines, with every rule applied but the tolerances. Each can be read again and again. */
export interface Sides {
  readonly as: 'text' | 'numeric' | 'table' | 'json'
  readonly expected: () => LineSource
  readonly actual: () => LineSource
  /** The bound of numbers that `fields` says nothing about. */
  readonly general: Bound
}

/** What a comparison of two contents works from. */
export interface Job {
  readonly expected: Content
  readonly actual: Content
  readonly rules: Rules
  readonly pace: Pace
}

export function hasLineRules({ masks, ignoreLines, maskLines, onlyLines }: Rules): boolean {
  return [masks, ignoreLines, maskLines, onlyLines].some((list) => list?.length)
}

/** Makes an opener for the lines of one side that the line rules keep. */
export async function linesOf(content: Content, rules: Rules, reading: Reading): Promise<() => LineSource> {
  const open = (): LineSource => readLines(decodedChunks(content), reading)
  if (!hasLineRules(rules)) return open
  const { withLineRules } = await import('./line-rules.js')
  return () => withLineRules(open(), rules, reading)
}

export async function checkOnlyLines({ expected, rules }: Job): Promise<void> {
  if (!rules.onlyLines?.length || (await linesOf(expected, rules, 'text'))()()) return
  throw new UsageError(
    '"only-lines" keeps no line of the oracle, so nothing would be compared. Correct the regular expression.',
  )
}

export function usesPeaks({ peakTolerance, fields = {} }: Rules): boolean {
  return (
    Boolean(peakTolerance) || Object.values(fields).some((field) => field !== 'ignore' && field.peakTolerance)
  )
}

/** Throws a UsageError if `fields` does not fit the oracle. */
export async function openSides(job: Job, as: 'text' | 'numeric' | 'table'): Promise<Sides> {
  const { rules } = job
  const fields = rules.fields ?? {}
  const keys = Object.keys(fields)
  const reading = as === 'table' ? 'cells' : as
  const lines = {
    expected: await linesOf(job.expected, rules, reading),
    actual: await linesOf(job.actual, rules, reading),
  }
  const general = boundOf(rules)
  if (as === 'text') return { as, ...lines, general }

  const { expected: plain, actual } =
    as === 'table'
      ? (await import('../formats/table/table.js')).tableSources(lines.expected, lines.actual, fields)
      : { expected: () => withHeaders(lines.expected(), keys), actual: lines.actual }
  let expected = plain
  if (usesPeaks(rules)) {
    const { withPeaks } = await import('./peaks.js')
    expected = () => withPeaks(plain)
  }
  if (keys.length === 0) return { as, expected, actual, general }
  const { checkColumnFields, withColumnBounds } = await import('./column-fields.js')
  if (as === 'numeric') await checkColumnFields(plain(), fields, job.pace)
  return { as, expected: () => withColumnBounds(expected(), fields), actual, general }
}
