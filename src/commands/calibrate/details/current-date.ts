/** When the runs took place, in milliseconds since 1970. */
interface Period {
  readonly from: number
  readonly to: number
}

/** Where a date or time lies in a line. */
export type DateRange = readonly [start: number, end: number]

const MINUTE_MS = 60_000
const LANGUAGES = ['en', 'de', 'es', 'fr', 'it', 'nl', 'pt', 'ru', undefined]
const ZONE = '(?: ?[AP]M\\b)?(?:Z\\b| ?(?:UTC|GMT|[A-Z]{1,2}[SDE]T)\\b| ?[-+][01]\\d:?[034][05]\\b)?'
const CLOCK = new RegExp(
  `(?<![\\d.]|\\d:)(\\d\\d?)(?:[:h] ?(\\d\\d?)(?:(?:: ?|m ?)\\d\\d?(?:[.,]\\d+)?s?)?|[.-](\\d\\d)[.-]\\d\\d)(?!\\d)${ZONE}`,
  'g',
)
const COMPACT =
  /(?<![\d.])(?:(20\d{6})(?:[T _-]*\d{4,6}(?:\.\d+)?Z?)?|(1\d{9})(?:\d{3}){0,3}(?:\.\d+)?|(\d{4})\d\d\.\d{3})(?!\d|\.\d|[eE][-+]?\d)/g
/** Replaces a time of day that has been found, while the date around it is searched for. */
const CLOCK_MARK = '\uf8ff'
const PIECE = /\d+|\p{L}+|\uf8ff+/gu
const SEPARATOR = /^[\s,./:_=-]{0,6}$/
const BEFORE_CLOCK = /^(?:at|um|à|t)\s*\uf8ff/i
const FILLER = /^(?:of|the|de|st|nd|rd|th|year|month|day|年|月|日)$/i

/** For each part of a date, the words and numbers that it may be written as. */
type DateSpellings = readonly (readonly [part: string, spellings: readonly (string | number)[]])[]

/**
 * Makes a function that finds the date or time of the runs in a line, in any usual spelling. Other dates may be
 * results, and are not found.
 */
export function currentDateFinder(period: Period): (line: string) => DateRange[] {
  const moments = momentsOf(period)
  const days = [...new Map(moments.map((at) => [at.toISOString().slice(0, 10), at])).values()]
  const dates = days.map((day) => partsOf(day, moments))
  const holdsDay = new RegExp(`(?<!\\d)0?(?:${days.map((day) => day.getUTCDate()).join('|')})(?!\\d)`)
  const isClock = (hour: number, minute: number): boolean =>
    moments.some(
      (at) => [at.getUTCHours(), at.getUTCHours() % 12 || 12].includes(hour) && at.getUTCMinutes() === minute,
    )
  const isCurrentCompact = ([, date, epoch, time = '']: RegExpExecArray): boolean => {
    if (date) return days.some((day) => day.toISOString().replaceAll('-', '').startsWith(date))
    if (epoch) return Math.abs(Number(epoch) * 1000 - period.from) < period.to - period.from + MINUTE_MS
    return isClock(Number(time.slice(0, 2)), Number(time.slice(2)))
  }
  const unseparated = unseparatedDatePattern(moments)
  return (line) => {
    const spanOf = ({ index, 0: text }: RegExpExecArray): DateRange => [index, index + text.length]
    const compact = [
      ...[...line.matchAll(COMPACT)].filter(isCurrentCompact),
      ...line.matchAll(unseparated),
    ].map(spanOf)
    const clocks = [...line.matchAll(CLOCK)]
      .filter(([, hour, minute, dotted]) => isClock(Number(hour), Number(minute ?? dotted)))
      .map(spanOf)
    if (!holdsDay.test(line)) return [...compact, ...clocks]
    const marked = clocks.reduce(
      (text, [start, end]) => text.slice(0, start) + CLOCK_MARK.repeat(end - start) + text.slice(end),
      line,
    )
    return [...compact, ...clocks, ...dates.flatMap((parts) => datesIn(marked, parts))]
  }
}

/** Each minute of the period, twice: in UTC, and shifted so that its UTC fields give the local time. */
function momentsOf({ from, to }: Period): Date[] {
  const times = Array.from({ length: Math.ceil((to - from) / MINUTE_MS) + 1 }, (_, step) =>
    Math.min(to, from + step * MINUTE_MS),
  )
  return times.flatMap((time) => [
    new Date(time),
    new Date(time - new Date(time).getTimezoneOffset() * MINUTE_MS),
  ])
}

/**
 * A pattern for dates without separators, such as 030731, in each usual order and with or without a time after
 * them.
 */
function unseparatedDatePattern(moments: readonly Date[]): RegExp {
  const spellings = moments.flatMap((moment) => {
    const [year = '', month, day, hour, minute] = moment.toISOString().split(/\D/)
    return [year, year.slice(2)]
      .flatMap((written) => [
        `${written}${month}${day}`,
        `${month}${day}${written}`,
        `${day}${month}${written}`,
      ])
      .map((date) => `${date}(?:[T _-]?${hour}${minute}(?:[0-5]\\d(?!\\d))?|(?![\\d.]|[T _-]?\\d{4}))`)
  })
  return new RegExp(`(?<![\\d.])(?:${[...new Set(spellings)].join('|')})`, 'g')
}

function partsOf(day: Date, moments: readonly Date[]): DateSpellings {
  const names = (part: 'month' | 'weekday'): string[] =>
    LANGUAGES.flatMap((language) =>
      (['long', 'short'] as const).map((width) =>
        day
          .toLocaleDateString(language, { [part]: width, timeZone: 'UTC' })
          .toLowerCase()
          .replace('.', ''),
      ),
    )
  const year = day.getUTCFullYear()
  return [
    ['year', [year]],
    ['day', [day.getUTCDate()]],
    ['month', [day.getUTCMonth() + 1]],
    ['month name', names('month')],
    ['weekday', names('weekday')],
    ['short year', [year % 100]],
    ['clock', [CLOCK_MARK]],
    ['hour', moments.map((at) => at.getUTCHours())],
    ['minute', moments.map((at) => at.getUTCMinutes())],
  ]
}

function datesIn(line: string, parts: DateSpellings): DateRange[] {
  const pieces = [...line.matchAll(PIECE)]
  return pieces.flatMap((first, from): DateRange[] => {
    const found = new Set<string>()
    let [end, reach] = [first.index, first.index]
    for (const { index, 0: text } of pieces.slice(from, from + 16)) {
      if (!SEPARATOR.test(line.slice(reach, index)) || line.slice(index + text.length).match(/^\.\d{5}/))
        break
      const part = partOf(text, parts, found)
      if (
        part === undefined &&
        !(found.size > 0 && (FILLER.test(text) || BEFORE_CLOCK.test(line.slice(index))))
      )
        break
      reach = index + text.length
      if (part === undefined && !/^(?:st|nd|rd|th)$/.test(text)) continue
      found.add(part ?? 'day')
      end = reach
    }
    const hasYear =
      found.has('year') || (found.has('short year') && /^\d+([-/.])\d+\1\d/.test(line.slice(first.index)))
    const hasMonth = found.has('month name') || (found.has('month') && (hasYear || found.has('clock')))
    return found.has('day') && hasMonth ? [[first.index, end]] : []
  })
}

function partOf(text: string, parts: DateSpellings, found: ReadonlySet<string>): string | undefined {
  const spelling = /^\d/.test(text) ? Number(text) : text.toLowerCase().replace(/\uf8ff+/, CLOCK_MARK)
  if (found.has('minute') && !found.has('second') && typeof spelling === 'number') return 'second'
  const isDue = (part: string): boolean =>
    !found.has(part) &&
    (part !== 'short year' || !found.has('year')) &&
    (part !== 'hour' || (found.has('year') && found.has('day') && !found.has('clock'))) &&
    (part !== 'minute' || found.has('hour'))
  return parts.find(([part, spellings]) => isDue(part) && spellings.includes(spelling))?.[0]
}
