import {
  type FindSpans,
  type LabelledSpan,
  type MatchGroups,
  NO_DECLINATION,
  NOT_AN_ANGLE,
  spansOf,
} from './spans.js'

const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
)
const WEEKDAYS = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ')

function fullOrShort(names: readonly string[]): string {
  return [...names, ...names.map((name) => name.slice(0, 3))].join('|')
}

const MONTH_NAME = `(?<name>${fullOrShort(MONTHS)}|Sept)`
const WEEKDAY = `(?:${fullOrShort(WEEKDAYS)})`
const HOUR = '(?:[01]\\d|2[0-3]| ?\\d)'
const MINUTE = '[0-5]\\d'
const SECOND = '(?:[0-5]\\d|60)'

const DIRECTIVES: Readonly<Record<string, string>> = {
  Y: '(?<year>\\d{4})',
  y: '(?<year>\\d\\d)',
  m: '(?<month>1[0-2]|[0 ]?[1-9])',
  d: '(?<day>3[01]|[12]\\d|[0 ]?[1-9])',
  e: '(?<day>3[01]|[12]\\d|[0 ]?[1-9])',
  j: '(?:00[1-9]|0[1-9]\\d|[12]\\d\\d|3[0-5]\\d|36[0-6])',
  H: HOUR,
  I: '(?:1[0-2]|[0 ]?[1-9])',
  M: '[0-5 ]\\d',
  S: '(?:[0-5 ]\\d|60)',
  f: '\\d{1,9}',
  p: '[AP]M',
  b: MONTH_NAME,
  B: MONTH_NAME,
  a: WEEKDAY,
  A: WEEKDAY,
  z: `(?:Z|[-+](?:0\\d|1[0-4]):?${MINUTE})`,
  Z: '[A-Z]{1,5}',
}

/** Finds real dates and times written in a strftime format. */
export function timestampsIn(format: string): FindSpans {
  const named = new Set<string>()
  const source = format
    .replace(/%./g, (directive) => ({ '%F': '%Y-%m-%d', '%T': '%H:%M:%S' })[directive] ?? directive)
    .replace(/%(.)|[^\w\s]/g, (text, letter) => DIRECTIVES[letter] ?? `\\${letter ?? text}`)
    .replace(/\?<(\w+)>/g, (group, name) => (named.size < named.add(name).size ? group : '?:'))
  const guard = /^%[HIT]/.test(format) ? NOT_AN_ANGLE : ''
  const pattern = new RegExp(`(?<!\\d|\\d\\.)${guard}${source}(?!\\d)`, 'gi')
  return (text) => spansOf(pattern, text, (parts) => (isReal(parts) ? 'timestamp' : undefined))
}

// A comma, or a zone offset after a blank, could also start the next column, so only their usual forms are
// matched.
const FRACTION = '(?:\\.\\d{1,9}|,\\d{3}(?=[ \\]]))?'
const ZONE_NAME = '(?:UTC|GMT|[ECMP][SD]T|[CEW]ES?T|[BIJK]ST|AE[SD]T)'
const ZONE = `(?:Z|[-+](?:0\\d|1[0-4]):?(?:00|30|45)| (?:[-+]0\\d|\\+1[0-4]):?(?:00|30|45)| ${ZONE_NAME})?`
const SECONDS = `${HOUR}:[0-5 ]\\d:(?:${SECOND}| \\d)${FRACTION}(?: ?[AP]M)?${ZONE}`
const CLOCK = `(?:${SECONDS}|${HOUR}:${MINUTE}(?: ?[AP]M)?${ZONE})`
const THEN_CLOCK = `(?<clock>(?:T|_|:|,? +(?:at +)?)${CLOCK})?`
const YEAR = '(?<year>(?:19|2[01])\\d\\d)'
const DAY = '(?<day>\\d\\d?)'
const ON_WEEKDAY = `(?:${WEEKDAY},? +)?`

/**
 * Each family of forms has a quick hint that most lines do not match. No hint starts with a digit, because it
 * would then be tried at every digit of a line.
 */
const COMMON_FORMS = [
  family(
    /[-/.](?<=\d{4}.)\d\d?[-/.]\d/,
    `${YEAR}(?<mark>[-/.])(?<month>\\d\\d?)\\k<mark>${DAY}${THEN_CLOCK}`,
  ),
  family(
    /[-/.](?<=\d.)\d\d?[-/.]\d{4}|\/\d\d,? +\d\d?:/,
    `(?<either>\\d\\d?)(?<mark>[-/.])(?<other>\\d\\d?)\\k<mark>${YEAR}${THEN_CLOCK}`,
    `(?<either>\\d\\d?)/(?<other>\\d\\d?)/(?<year>\\d\\d)(?<clock>,? +${CLOCK})`,
  ),
  family(
    /jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec/i,
    `${ON_WEEKDAY}${DAY}(?<mark>[-/ ]?)${MONTH_NAME}\\k<mark>${YEAR}${THEN_CLOCK}`,
    `${ON_WEEKDAY}${MONTH_NAME}\\.? +${DAY},? ${YEAR}${THEN_CLOCK}`,
    `${WEEKDAY} ${MONTH_NAME} +${DAY} (?<clock>${SECONDS}) ${YEAR}${ZONE}`,
    `${ON_WEEKDAY}${MONTH_NAME} +${DAY} (?<clock>${SECONDS})`,
  ),
  family(
    /T\d{6}/,
    `${YEAR}(?<month>\\d\\d)(?<day>\\d\\d)(?<clock>T(?:[01]\\d|2[0-3])${MINUTE}${SECOND}${FRACTION}${ZONE})`,
  ),
  family(/:[\d ]\d:/, `(?! )${NOT_AN_ANGLE}(?<clock>${SECONDS})${NO_DECLINATION}`),
]

interface TimestampFamily {
  readonly hint: RegExp
  /** Patterns that search a line. */
  readonly patterns: readonly RegExp[]
  /** The same patterns, to try at one place. */
  readonly anchored: readonly RegExp[]
}

function family(hint: RegExp, ...forms: string[]): TimestampFamily {
  const sources = forms.map((form) => `(?<![a-z\\d]|\\d[.:])${form}(?![a-z\\d]|[.:]\\d)`)
  return {
    hint,
    patterns: sources.map((source) => new RegExp(source, 'gi')),
    anchored: sources.map((source) => new RegExp(source, 'yi')),
  }
}

const ANY_HINT = new RegExp(COMMON_FORMS.map(({ hint }) => hint.source).join('|'), 'gi')

function mayHoldTimestamp(text: string, from: number): boolean {
  ANY_HINT.lastIndex = from
  return ANY_HINT.test(text)
}

interface Timestamp extends LabelledSpan {
  readonly family: TimestampFamily
  /** Which of the family's patterns matched. */
  readonly form: number
  readonly clock: string | undefined
}

/** Finds real dates, times of day, and both together, in the forms that programs commonly print. */
export function commonTimestamps(text: string): Timestamp[] {
  const found: Timestamp[] = []
  if (!mayHoldTimestamp(text, 0)) return found
  for (const family of COMMON_FORMS) {
    if (!family.hint.test(text)) continue
    for (const [form, pattern] of family.patterns.entries()) {
      pattern.lastIndex = 0
      for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
        const parts: MatchGroups = match.groups ?? {}
        const label = labelOf(parts)
        if (label)
          found.push({ start: match.index, end: pattern.lastIndex, label, family, form, clock: parts.clock })
      }
    }
  }
  return found
}

/**
 * The only timestamp of an earlier line. `before` is that line up to the time of day, and `after` is the rest
 * of the timestamp.
 */
interface PreviousTimestamp extends Timestamp {
  readonly before: string
  readonly after: string
}

/**
 * Like `commonTimestamps`, but faster over many lines. Most lines of a log are the same as the previous line
 * up to the time of day. Their form and date are then already known, and only need to be confirmed.
 */
export function timestampFinder(): FindSpans {
  let previous: PreviousTimestamp | undefined
  return (text) => {
    const repeated = previous && repeatedIn(text, previous)
    if (repeated) return [repeated]
    const found = commonTimestamps(text)
    previous = soleTimestampIn(text, found) ?? previous
    return found
  }
}

function soleTimestampIn(text: string, found: readonly Timestamp[]): PreviousTimestamp | undefined {
  const widest = found.find(({ start, end }) =>
    found.every((other) => other.start >= start && other.end <= end),
  )
  if (!widest?.clock) return undefined
  const { start, end, label, family, form, clock } = widest
  const clockStart = text.indexOf(clock, start)
  const after = text.slice(clockStart + clock.length, end)
  return { start, end, label, family, form, clock, before: text.slice(0, clockStart), after }
}

function repeatedIn(text: string, previous: PreviousTimestamp): LabelledSpan | undefined {
  const { start, end, family, form, before, after } = previous
  if (!text.startsWith(before) || !text.endsWith(after, end)) return undefined
  for (let index = 0; index < family.anchored.length; index++) {
    const pattern = family.anchored[index] as RegExp
    pattern.lastIndex = start
    const reach = pattern.test(text) ? pattern.lastIndex : 0
    if (index === form ? reach !== end : reach > end) return undefined
  }
  return mayHoldTimestamp(text, end) ? undefined : previous
}

function labelOf(parts: MatchGroups): string | undefined {
  if (!isReal(parts)) return undefined
  if (!parts.clock) return 'date'
  return (parts.day ?? parts.either) ? 'timestamp' : 'time'
}

const MONTH_LENGTHS = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]

function isReal({ year = '0', month = '1', name, day = '1', either, other }: MatchGroups): boolean {
  if (either)
    return isReal({ year, month: either, day: other }) || isReal({ year, month: other, day: either })
  const short = name?.slice(0, 3).toLowerCase()
  const index = short ? MONTHS.findIndex((full) => full.toLowerCase().startsWith(short)) : Number(month) - 1
  const leap = Number(year) % (Number(year) % 100 === 0 ? 400 : 4) === 0
  return Number(day) >= 1 && Number(day) <= (index === 1 && !leap ? 28 : (MONTH_LENGTHS[index] ?? 0))
}
