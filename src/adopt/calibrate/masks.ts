import { type Content, sliceOf } from '../../base/content.js'
import { HEAD_BYTES, isBinary } from '../../compare/encoding.js'
import { decode } from '../../compare/lines/line.js'
import { linesOf } from '../../compare/lines/sides.js'
import { masker } from '../../compare/masks/masks.js'
import type { Mask, Rules } from '../../compare/rules.js'
import type { Period } from './now.js'
import { distinctContents, type Series } from './sample.js'
import { escapeRegex, KINDS, type Kind, type Site } from './volatile-text.js'

/** Clocks and identifiers are printed in short lines. */
const LONGEST_LINE = 2000

export interface MaskProposal {
  readonly mask: Mask
  readonly what: string
  readonly example: string
}

interface Occurrence {
  readonly kind: Kind
  readonly site: string
  readonly line: string
  readonly start: number
  readonly end: number
  readonly before: string
  readonly after: string
}

interface Reading {
  readonly occurrences: readonly Occurrence[]
  /** How many spans each built-in mask would hide. */
  readonly hidden: ReadonlyMap<Kind, number>
}

/**
 * Masks for what the samples say of the run itself. A built-in mask is taken where it hides nothing else;
 * otherwise a regular expression ties the mask to its label.
 */
export async function proposeMasks(
  all: readonly Series[],
  rules: Rules,
  period: Period,
): Promise<MaskProposal[]> {
  const readings = new Map<Content, Reading>()
  for (const content of all.flatMap(distinctContents)) readings.set(content, await read(content, rules))
  const everything = [...readings.values()]

  return KINDS.flatMap((kind): MaskProposal[] => {
    const found = everything.flatMap(({ occurrences }) => occurrences.filter((one) => one.kind === kind))
    const firsts = [...new Map(found.toReversed().map((one) => [one.site, one])).values()].reverse()
    const volatile = firsts.filter((first) => kind.holdsAt(siteOf(first, all, readings), period))
    const sites = new Set(volatile.map(({ site }) => site))
    const wanted = found.filter(({ site }) => sites.has(site))
    const hidden = everything.reduce((sum, reading) => sum + (reading.hidden.get(kind) ?? 0), 0)
    const proposal = (mask: Mask, { line }: Occurrence): MaskProposal => ({
      mask,
      what: kind.what,
      example: line.trim(),
    })
    const { builtIn } = kind
    if (
      builtIn &&
      volatile[0] &&
      hidden === wanted.length &&
      wanted.every((one) => isHiddenBy(builtIn, one))
    ) {
      return [proposal(builtIn, volatile[0])]
    }
    return volatile.map((first) => proposal({ regex: regexFor(first) }, first))
  })
}

async function read(content: Content, rules: Rules): Promise<Reading> {
  const occurrences: Occurrence[] = []
  const hidden = new Map<Kind, number>()
  if (isBinary(sliceOf(content, 0, HEAD_BYTES))) return { occurrences, hidden }
  const counters = KINDS.flatMap((kind) => {
    const count = (): string => String(hidden.set(kind, (hidden.get(kind) ?? 0) + 1).size)
    return kind.builtIn ? masker([kind.builtIn], count) : []
  })
  const next = (await linesOf(content, rules, 'text'))()
  for (let line = next(); line; line = next()) {
    const { text } = decode(line)
    for (const count of counters) count(text)
    if (text.length <= LONGEST_LINE) occurrences.push(...KINDS.flatMap((kind) => occurrencesIn(text, kind)))
  }
  return { occurrences, hidden }
}

function occurrencesIn(line: string, kind: Kind): Occurrence[] {
  const found: Occurrence[] = []
  for (const [start, end] of kind.find(line).sort((a, b) => a[0] - b[0] || b[1] - a[1])) {
    if (start < (found.at(-1)?.end ?? 0)) continue
    const before = /[^\d\0]*$/.exec(line.slice(0, start))?.[0] ?? ''
    const after = /^[^\d\0]*/.exec(line.slice(end))?.[0] ?? ''
    const site = [before.length === start, before.trimEnd(), after.trim(), end + after.length === line.length]
      .join('\n')
      .replace(/[ \t]+/g, ' ')
    found.push({ kind, site, line, start, end, before, after })
  }
  return found
}

function siteOf(first: Occurrence, all: readonly Series[], readings: ReadonlyMap<Content, Reading>): Site {
  const valuesIn = (content: Content): string[] =>
    (readings.get(content)?.occurrences ?? [])
      .filter(({ kind, site }) => kind === first.kind && site === first.site)
      .map(({ line, start, end }) => line.slice(start, end))
  const series = all.map(({ samples }) =>
    samples.map((sample) => ({ sample, values: valuesIn(sample.content) })),
  )
  return { before: first.before, after: first.after, series }
}

function isHiddenBy(mask: Mask, { line, start, end }: Occurrence): boolean {
  const times = (text: string): number => text.split(line.slice(start, end)).length
  return times(masker([mask])(line)) < times(line)
}

/** Matches the value only between the words that it stands between now. */
function regexFor({ kind, line, start, end, before, after }: Occurrence): string {
  const loose = (text: string): string => escapeRegex(text).replace(/\s+/g, '\\s+')
  const afterNumber = /\d/.test(line[start - before.length - 1] ?? '') ? '\\d' : ''
  const behind = (before.length === start ? '^' : afterNumber) + loose(before.trimEnd())
  const ahead =
    loose(after).replace(/^\\s\+|\\s\+$/g, '\\s*') + (end + after.length === line.length ? '$' : '')
  return `${behind && `(?<=${behind})`}\\s*${kind.shape(line.slice(start, end))}${ahead && `(?=${ahead})`}`
}
