import type { Content } from '../../base/content.js'
import { UsageError } from '../../base/usage-error.js'
import type { Cause } from '../comparison.js'
import { clipped } from '../diff/show-line.js'
import { decodedChunks } from '../lines/decoded-chunks.js'
import { lengthOf } from '../lines/line.js'
import { hasLineRules, type Job, linesOf, type Sides, usesPeaks } from '../lines/sides.js'
import { boundOf } from '../numbers/bound.js'
import { type Document, jsonLines, peaksOf } from './json-lines.js'
import { parseJson } from './parse.js'
import { checkPointers, pointersOf } from './pointers.js'

interface InvalidJson {
  readonly invalid: 'oracle' | 'output'
  readonly cause: Cause
}

/** Parses both sides. Throws a UsageError if `fields` does not fit the oracle. */
export async function openJsonSides(job: Job): Promise<Sides | InvalidJson> {
  const { rules } = job
  const pointers = pointersOf(rules.fields)
  const expected = await readDocument(job.expected, job)
  if (typeof expected === 'string') {
    if (pointers.length === 0) return invalid('oracle', expected)
    throw new UsageError(
      `"fields" cannot apply, as the oracle is not valid JSON: ${expected}. Correct the oracle.`,
    )
  }
  checkPointers(pointers, expected.tape)
  const actual = job.actual === job.expected ? expected : await readDocument(job.actual, job)
  if (typeof actual === 'string') return invalid('output', actual)
  const peaks = usesPeaks(rules) ? peaksOf(expected.tape, pointers) : undefined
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

/** The parsed content, or what is wrong with it. */
async function readDocument(content: Content, job: Job): Promise<Document | string> {
  const text = await keptText(content, job)
  const parsed = await parseJson(text, job.pace)
  const lineAt = (offset: number): number => {
    let line = 1
    for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++
    return line
  }
  if (!('faultAt' in parsed)) return parsed.count > 0 ? { tape: parsed, lineAt } : 'it is empty'
  const [rest = ''] = text.slice(parsed.faultAt, parsed.faultAt + 40).split(/\r?\n/)
  if (parsed.faultAt >= text.length) return 'it is cut short'
  return `line ${lineAt(parsed.faultAt)} goes wrong at "${clipped(Buffer.from(rest, 'latin1'), 0, 30)}"`
}

/** The lines that the line rules keep, one byte to a character. A dropped line stays as an empty one. */
async function keptText(content: Content, { rules, pace }: Job): Promise<string> {
  if (!hasLineRules(rules))
    return Buffer.concat([...decodedChunks(content)])
      .toString('latin1')
      .replace(/\r?\n$/, '')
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
