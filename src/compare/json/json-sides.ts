import type { Content } from '../../base/content.js'
import { UsageError } from '../../base/usage-error.js'
import type { Cause } from '../comparison.js'
import { clipped } from '../diff/show-line.js'
import { lengthOf } from '../lines/line.js'
import { type Job, linesOf, type Sides, usesPeaks } from '../lines/sides.js'
import { boundOf } from '../numbers/bound.js'
import { type Document, jsonLines, peaksOf } from './json-lines.js'
import { type JsonRecord, parseJson } from './parse.js'
import { checkPointers, pointersOf } from './pointers.js'

export interface InvalidJson {
  readonly invalid: 'oracle' | 'output'
  readonly cause: Cause
}

/** Parses both sides. Throws a UsageError if `fields` does not fit the oracle. */
export async function openJsonSides(job: Job): Promise<Sides | InvalidJson> {
  const { rules } = job
  const pointers = pointersOf(rules.fields)
  const expected = await readDocuments(job.expected, job)
  if (typeof expected === 'string') {
    if (pointers.length === 0) return invalid('oracle', expected)
    throw new UsageError(
      `"fields" cannot apply, as the oracle is not valid JSON: ${expected}. Correct the oracle.`,
    )
  }
  checkPointers(pointers, expected)
  const actual = job.actual === job.expected ? expected : await readDocuments(job.actual, job)
  if (typeof actual === 'string') return invalid('output', actual)
  const peaks = usesPeaks(rules) ? peaksOf(expected, pointers) : undefined
  return {
    as: 'json',
    expected: () => jsonLines(expected, pointers, rules, peaks),
    actual: () => jsonLines(actual, pointers, rules),
    general: boundOf(rules),
  }
}

function invalid(side: InvalidJson['invalid'], fault: string): InvalidJson {
  return {
    invalid: side,
    cause: { kind: 'invalid-json', message: `the ${side} is not valid JSON: ${fault}` },
  }
}

/** The documents in some content, or what is wrong with it. */
async function readDocuments(content: Content, job: Job): Promise<(Document & JsonRecord)[] | string> {
  const text = await keptText(content, job)
  const parsed = await parseJson(text, job.pace)
  let [line, counted] = [1, 0]
  const lineAt = (offset: number): number => {
    for (; counted < offset; counted++) if (text.charCodeAt(counted) === 0x0a) line++
    return line
  }
  if ('records' in parsed) {
    if (parsed.records.length === 0) return 'it is empty'
    const several = parsed.records.length > 1
    return parsed.records.map((record) => ({
      ...record,
      record: several ? lineAt(record.offset) : undefined,
    }))
  }
  const [rest = ''] = text.slice(parsed.faultAt, parsed.faultAt + 40).split('\n')
  if (parsed.faultAt >= text.length) return 'it is cut short'
  return `line ${lineAt(parsed.faultAt)} goes wrong at "${clipped(Buffer.from(rest, 'latin1'), 0, 30)}"`
}

/** The lines that the line rules keep, one byte to a character. A dropped line stays as an empty one. */
async function keptText(content: Content, { rules, pace }: Job): Promise<string> {
  const source = (await linesOf(content, rules, 'json'))()
  const parts: string[] = []
  let number = 1
  for (let line = source(); line; line = source()) {
    parts.push('\n'.repeat(line.number - number) + line.bytes.toString('latin1', line.start, line.end))
    number = line.number
    if (pace.due(lengthOf(line))) await pace.rest()
  }
  return parts.join('')
}
