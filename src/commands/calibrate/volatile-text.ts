import { availableParallelism } from 'node:os'
import { escapeRegex } from '../../base/escape-regex.js'
import type { BuiltInMask } from '../../compare/masks/masks.js'
import { commonTimestamps } from '../../compare/masks/timestamps.js'
import { isNow, type Period } from './now.js'
import type { Sample } from './sample.js'

/** The values that stand at one place of the output: for each run of one series, in order. */
type Sightings = readonly { readonly sample: Sample; readonly values: readonly string[] }[]

/** A place in the output, known by the words around it. */
export interface Site {
  readonly before: string
  readonly after: string
  readonly series: readonly Sightings[]
}

/** Text that says something of the run and nothing of its result. Varying alone never makes it so. */
export interface Kind {
  readonly what: string
  readonly builtIn?: BuiltInMask
  /** Each match as its start and end. */
  readonly find: (line: string) => (readonly [number, number])[]
  /** Text after a value that settles what it is, so that one mask can serve every label before it. */
  readonly suffix?: RegExp
  /** A regular expression for any such value, given one. */
  readonly shape: (example: string) => string
  readonly holdsAt: (site: Site, period: Period) => boolean
}

const NUMBER = '[\\d.]+(?:[eE][-+]?\\d+)?'
const UNIT = '(?:[nuµm]?s|[nuµm]?secs?|(?:milli|micro|nano)?seconds?|mins?|minutes?)'
const FILLER = `(?: ?[[(]${UNIT}[\\])]| in ${UNIT}|[ _]${UNIT})?[\\s:=.]*(?:(?:was|of|is) +)?$`
const MEASURED =
  '(?:wall|cpu|run|execution|exec|computation|compute|user|system|real)[ _-]?(?:clock[ _-]?)?time|wall[ _-]?clock'
const WALL_CLOCK = new RegExp(`(?:^|[^a-z])(?:${MEASURED}|took|time (?:taken|spent|used))${FILLER}`, 'i')
const ELAPSED = new RegExp(`(?<!simulat\\w+ |model )(?:elapsed(?:[ _]time)?|timing)${FILLER}`, 'i')
const NEEDS_UNIT =
  /(?:^|\W)(?:(?:finished|done|completed|solved|ran|built|passed) in|real|user|sys|wall|cpu)[\s:=]*$/i
/** As likely to be the time of the model. */
const ANY_TIME = new RegExp(`(?:^\\W*|total |solver? |setup |loop )(?:time|duration)${FILLER}`, 'i')
const THEN_UNIT = new RegExp(`^ ?${UNIT}(?![\\w/^])`, 'i')
const THEN_CLOCK = new RegExp(`^ ?${UNIT} +(?:cpu|wall|elapsed)\\b`, 'i')
const THEN_RATE = /^ ?(?:[MGT]FLOPS?|(?:it|steps|ops)\/s)/i
const THEN_NO_WORD = /^\s*(?:$|[,;)\]]|(?:on|for)\b)/
const WORKERS = /threads?|procs?\b|process(?:es|ors)|ranks|cores|workers|tasks/i
/** A timer jitters far more than this, and rounding far less. */
const LEAST_JITTER = 1e-4

export const KINDS: readonly Kind[] = [
  {
    what: 'the date or time of the run',
    builtIn: 'timestamp',
    find: (line) => commonTimestamps(line).map(({ start, end }) => [start, end]),
    shape: (example) =>
      escapeRegex(example)
        .replace(/[A-Za-z]+/g, '[A-Za-z]+')
        .replace(/ *\d+/g, ' *\\d+'),
    holdsAt: allAreNow,
  },
  {
    what: 'the date or time of the run',
    find: matching(
      /(?<![\w.])(?:20\d{6}(?:[ _-]*\d{6}(?:\.\d+)?)?|1\d{9}(?:\d{3})?(?:\.\d+)?)(?![\w]|\.\d)/g,
    ),
    shape: (example) => example.replaceAll('.', '\\.').replace(/\d+/g, (digits) => `\\d{${digits.length}}`),
    holdsAt: allAreNow,
  },
  {
    what: 'how long the run took',
    builtIn: 'duration',
    find: matching(
      /(?<![\w.:])(?:\d+m)?\d+(?:\.\d*)?(?:[eE][-+]?\d+)?(?![\d:])/g,
      /time|elapsed|timing|duration|took|wall|cpu|real|user|sys| in |flop|\/s/i,
    ),
    shape: (example) => (example.includes('m') ? `\\d+m${NUMBER}` : NUMBER),
    suffix: THEN_CLOCK,
    holdsAt: isTiming,
  },
  {
    what: 'a random identifier',
    builtIn: 'uuid',
    find: matching(/\b[\da-f]{8}-[\da-f]{4}-[1467][\da-f]{3}-[\da-f]{4}-[\da-f]{12}\b/gi),
    shape: () => '[\\dA-Fa-f-]{36}',
    holdsAt: neverRepeats,
  },
  {
    what: 'an address in memory',
    builtIn: 'address',
    find: matching(/\b0x[\da-f]{7,16}\b(?!\.[\da-f])/gi),
    shape: () => '0x[\\dA-Fa-f]+',
    holdsAt: (site) =>
      neverRepeats(site) &&
      !/hash|sum|crc|digest|result|seed/i.test(site.before) &&
      (/\bat\b|addr|p(oin)?te?r/i.test(site.before) ||
        valuesAt(site).every((value) => /^0x0*[5-7af].{11}$/i.test(value))),
  },
  {
    what: 'a process id',
    find: matching(/(?<=\b(?:pid|process id)[\s:=#]*)\d+\b/gi, /pid|process/i),
    shape: () => '\\d+',
    holdsAt: neverRepeats,
  },
  {
    what: 'a temporary name',
    find: matching(/(?<=\/(?:tmp|T)\/)[\w.-]+/g),
    shape: () => '[\\w.-]+',
    holdsAt: neverRepeats,
  },
  {
    what: 'a setting of the matrix',
    find: matching(/(?<![\w.])\d+(?![\w]|\.\d)/g, WORKERS),
    shape: () => '\\d+',
    holdsAt: ({ before, after, series }) =>
      WORKERS.test(before + after) &&
      series.some(varies) &&
      series
        .flat()
        .every(({ sample, values }) => values.every((value) => `${sample.id},`.includes(`=${value},`))),
  },
]

/** Whether a name, such as a key in JSON, can only be that of a timer. */
export function namesTimer(label: string): boolean {
  return WALL_CLOCK.test(label) || ELAPSED.test(label)
}

function matching(pattern: RegExp, clue: RegExp = pattern): Kind['find'] {
  return (line) =>
    line.search(clue) < 0
      ? []
      : [...line.matchAll(pattern)].map(({ index, 0: text }) => [index, index + text.length])
}

function valuesAt({ series }: Site): string[] {
  return [...new Set(series.flat().flatMap(({ values }) => values))]
}

function allAreNow(site: Site, period: Period): boolean {
  return valuesAt(site).every((value) => isNow(value, period))
}

function varies(runs: Sightings): boolean {
  return new Set(runs.map(({ values }) => values.toSorted().join())).size > 1
}

function neverRepeats({ series }: Site): boolean {
  const staysIn = (runs: Sightings): boolean =>
    runs[0]?.values.some((value) => runs.every(({ values }) => values.includes(value))) ?? false
  return !series.some(staysIn)
}

function isTiming({ before, after, series }: Site): boolean {
  const hasUnit = THEN_UNIT.test(after)
  const jitters = series.some((runs) => {
    const [first = [], ...others] = runs.map(({ values }) =>
      values.map((value) => secondsIn(value, after)).sort((a, b) => a - b),
    )
    const moves = (time: number, index: number): boolean =>
      !(Math.abs(time - (first[index] ?? Number.NaN)) <= LEAST_JITTER * time)
    return others.some((times) => times.length !== first.length || times.some(moves))
  })
  if (THEN_CLOCK.test(after) || THEN_RATE.test(after) || (hasUnit && NEEDS_UNIT.test(before))) return jitters
  if (!hasUnit && !THEN_NO_WORD.test(after)) return false
  const fitsInRun = series
    .flat()
    .every(({ sample, values }) =>
      values.every((value) => secondsIn(value, after) <= sample.seconds * availableParallelism()),
    )
  // A coarse timer may show one value in every run here, and another on a slower machine.
  if (WALL_CLOCK.test(before)) return jitters || (hasUnit && fitsInRun)
  if (ELAPSED.test(before)) return jitters
  return (
    ANY_TIME.test(before) && jitters && fitsInRun && series.flat().every(({ values }) => values.length <= 1)
  )
}

function secondsIn(value: string, after: string): number {
  const [last = 0, minutes = 0] = value.split('m').map(Number).reverse()
  return 60 * minutes + last * (/^ ?(?:[nu\xb5m]s|milli|micro|nano)/.test(after) ? 1e-3 : 1)
}
