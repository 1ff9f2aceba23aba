import { type Content, sliceOf } from '../../base/content.js'
import { escapeRegex } from '../../base/escape-regex.js'
import { HEAD_BYTES, isBinary } from '../../compare/encoding.js'
import { keptLines } from '../../compare/formats/text/kept-lines.js'
import { decode } from '../../compare/lines/line.js'
import { masker } from '../../compare/masks/masks.js'
import type { Mask, Rules } from '../../compare/rules/rules.js'
import type { Period } from './now.js'
import { distinctContents, type Series } from './sample.js'
import { KINDS, type Kind, type Site } from './volatile-text.js'

/** Clocks and identifiers are printed in short lines. */
const LONGEST_LINE = 2000

export interface MaskProposal {
  readonly mask: Mask
  readonly what: string
  readonly example: string
}

/** The words on each side of a value, up to the next number. */
interface Surroundings {
  readonly before: string
  readonly after: string
  /** The two as the start and end of a regular expression. */
  readonly behind: string
  readonly ahead: string
  /** Equal for values that one such expression matches. */
  readonly site: string
}

interface Occurrence extends Surroundings {
  readonly kind: Kind
  readonly line: string
  readonly start: number
  readonly end: number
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
  for (const content of all.flatMap(distinctContents)) readings.set(content, read(content, rules))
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

function read(content: Content, rules: Rules): Reading {
  const occurrences: Occurrence[] = []
  const hidden = new Map<Kind, number>()
  if (isBinary(sliceOf(content, 0, HEAD_BYTES))) return { occurrences, hidden }
  const counters = KINDS.flatMap((kind) => {
    const count = (): string => String(hidden.set(kind, (hidden.get(kind) ?? 0) + 1).size)
    return kind.builtIn ? masker([kind.builtIn], count) : []
  })
  const next = keptLines(content, rules, 'text')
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
    found.push({ kind, line, start, end, ...surroundings(line.slice(0, start), line.slice(end), kind) })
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

function surroundings(left: string, right: string, { suffix }: Kind): Surroundings {
  const loose = (text: string): string => escapeRegex(text).replace(/\s+/g, '\\s+')
  const settled = suffix?.exec(right)?.[0]
  const before = settled ? '' : (/[^\d\0]*$/.exec(left)?.[0] ?? '')
  const after = settled ?? /^[^\d\0]*/.exec(right)?.[0] ?? ''
  const afterNumber = /\d/.test(left.at(-before.length - 1) ?? '') ? '\\d' : ''
  const opening = settled ? '' : (before === left ? '^' : afterNumber) + loose(before.trimEnd())
  const closing = loose(after).replace(/^\\s\+|\\s\+$/g, '\\s*') + (after === right && !settled ? '$' : '')
  const behind = opening && `(?<=${opening})`
  const ahead = closing === '$' ? closing : closing && `(?=${closing})`
  return { before, after, behind, ahead, site: `${behind}\n${ahead}` }
}

function regexFor({ kind, line, start, end, behind, ahead }: Occurrence): string {
  return `${behind}\\s*${kind.shape(line.slice(start, end))}${ahead}`
}
