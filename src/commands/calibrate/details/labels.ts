import type { TokenRow } from './row.js'

/** What the words around a number suggest that it is. A hint counts only for a number that has moved. */
export type Hint = 'timer' | 'maybe a timer' | 'rate' | 'memory' | 'system' | 'share' | 'process' | undefined

const TIMER_LABEL =
  /(?:\b(?:wall|cpu|real|user|sys|system|run|exec\w*|comput\w*|clock|job) ?(?:clock ?)?times?\b|wall ?clock|elapsed|\btook\b|\btim(?:ing|er)s?\b|time (?:taken|spent|used)|\b(?:wall|cpu)(?: (?:s|secs?|seconds|ms))?$)/
const ANY_TIME =
  /\b(?:times?|duration|secs?|seconds?|ms)\b|zeit|dauer|temps|durée|tiempo|tempo|se[ckg]und|^(?:real|user|sys)$/
const OF_THE_MODEL =
  /simula|model|physical|\bstep\b|relax|decay|life|half|arriv|correlat|delay|rise|fall|period|flight|residence|wait|cross/
const THEN_CLOCK = /^ *\(?(?:cpu|wall|elapsed|user|sys|system|real)\b/i
const THEN_RATE =
  /^\s*(?:[kMGT]?FLOPS?|[MG]LUPS|fps\b|speed-?up|% *cpu|ns\/day|hours?\/ns|(?:it|\w*(?:step|op|iteration|event|cell|update|sample|eval|node)s?|[kMG]i?B)(?:\/| per )s(?:ec|econd)?\b)/i
const RATE = /throughput|speed ?up|flops|cpu (?:use|usage|load|utili)|percent(?:age)? of cpu/
const MEMORY = /memory|\b(?:mem|d?ram|(?:max ?)?rss|vm(?:peak|hwm|rss|size))\b|resident/
const SYSTEM_COUNT = /page faults|context switches|file system (?:in|out)puts/
/** A number without a unit is memory only if its label ends like an amount, since "memory kernel" is a result. */
const ENDS_IN_AMOUNT =
  /(?:memory|mem|ram|rss|peak|hwm|size|used?|usage|allocat\w+|available|free|max|bytes|\b[kmg]i?b)$/
const MEMORY_SIZE = /heap|stack|pages|alloc|peak|(?:program|process|virtual) size/
/** Matches the text after a number that has no unit. Any other word there is its unit or names what it counts. */
const THEN_NO_UNIT =
  /^[^\p{L}]*(?:$|(?:on|for|in|with|of|per|and|s|sec|seconds|ms|cpu|wall|max|min|avg)\b)|^\s*[,;|)\]<]|^\s\s|[:=]\s*$/iu
const ONLY_STATISTICS = /^(?:(?:min|max|avg|mean|total|of) ?)*$/

/** A line that announces a table of timings or of memory use. */
export const TIMING_TITLE =
  /\btim(?:ing|er)s?\b|\bprofil(?:ing|er)\b|\b(?:cpu|wall|clock|elapsed|run|execution)[ _-]?times?\b|\btimes? (?:spent|report|summary|statistics|usage|breakdown|accounting)|performance (?:report|summary|statistics)|zeiten\b|\btiempos\b/i
export const WORKERS = /threads?|procs?\b|process(?:es|ors?)?|ranks?|cores?|workers?|tasks?|cpus?/i
/** Words that a line of timings may hold beside its label, and that say nothing of a result. */
export const TIMING_WORDS =
  /\b(?:s|secs?|seconds?|ms|min|max|avg|total|cpu|wall|clock|user|sys|system|real|elapsed|times?|speedup|of|per|in|and)\b|\S+\/\S+|<\/\w+>/gi

/** Lower-case words with one blank between them, also for names such as wallTime and cpu_s. */
function wordsOf(text: string): string {
  return text
    .replace(/(?<=[a-z])(?=[A-Z][a-z])/g, ' ')
    .toLowerCase()
    .replace(/[^\p{L}]+/gu, ' ')
    .trim()
}

/** A number's label: the name of its column, or the words before it. A number in a list takes the list's label. */
function labelOf(row: TokenRow, index: number): string {
  const before = wordsOf(row.gaps[index]?.split(/[,;] (?=.*\p{L})/u).at(-1) ?? '')
  const column = row.cells?.[index] === undefined ? undefined : wordsOf(row.cells[index])
  // In a table of names and values, the name in the row is the label.
  const isNamed =
    row.tokens.length === 1 &&
    before !== '' &&
    !TIMER_LABEL.test(column ?? '') &&
    !ANY_TIME.test(column ?? '')
  const own = isNamed ? before : (column ?? before)
  const isListed = index > 0 && !row.cells && ONLY_STATISTICS.test(own)
  return isListed && row.tokens[index - 1]?.type === row.tokens[index]?.type ? labelOf(row, index - 1) : own
}

export function hintOf(row: TokenRow, index: number): Hint {
  const { type, text } = row.tokens[index] ?? { text: '' }
  const label = labelOf(row, index)
  const after = row.gaps[index + 1] ?? ''
  const isPerformance = /performance|throughput/i.test(row.gaps[0] ?? '') && /^ ?\w+\/\w/.test(after)
  if (THEN_RATE.test(after) || RATE.test(label) || isPerformance) return 'rate'
  if (/^ ?%/.test(after) || row.cells?.[index]?.includes('%'))
    return TIMER_LABEL.test(label) ? 'rate' : 'share'
  if (type === 'size')
    return MEMORY.test(label) || MEMORY_SIZE.test(label) || MEMORY.test(wordsOf(after)) ? 'memory' : undefined
  if (/\b(?:pid|process id)$/.test(label)) return 'process'
  if (SYSTEM_COUNT.test(label)) return 'system'
  if (type === 'number' && MEMORY.test(label) && ENDS_IN_AMOUNT.test(label)) return 'memory'
  // Nanoseconds are far more often simulated than measured, and a real timer that fine shows in the slowed runs.
  if (/n(?:s|ano)/.test(text) || (type === 'number' && !row.cells && !THEN_NO_UNIT.test(after)))
    return undefined
  if (clockOf(row, index) !== undefined) return 'timer'
  if (TIMER_LABEL.test(label)) return /simula|model/.test(label) ? undefined : 'timer'
  if (row.isUnderTimingTitle) return 'maybe a timer'
  // Minutes with seconds, or a time with its share, are how programs print their own timers.
  const looksLikeTimer =
    /\d\s*[hm]\w*,?\s*\d|:/.test(text) ||
    (/^\s*[([]\s*$/.test(after) && /^ ?%/.test(row.gaps[index + 2] ?? ''))
  const isAside =
    type === 'duration' &&
    (looksLikeTimer || /(?:^|\bin|\bafter)$/.test(label) || /[([]\s*$/.test(row.gaps[index] ?? ''))
  return (ANY_TIME.test(label) && !OF_THE_MODEL.test(label)) || isAside ? 'maybe a timer' : undefined
}

/** The clock that a duration names after it, such as "cpu" in "0.05s CPU". */
export function clockOf(row: TokenRow, index: number): string | undefined {
  const name =
    row.tokens[index]?.type === 'duration' ? THEN_CLOCK.exec(row.gaps[index + 1] ?? '')?.[0] : undefined
  return name?.trim().toLowerCase()
}

/** How many seconds one unit of a bare number is, by its label. */
export function unitOf(row: TokenRow, index: number): number {
  const isBare = row.tokens[index]?.type === 'number'
  return isBare && /\b(?:ms|msec|milli)/.test(labelOf(row, index)) ? 1e-3 : 1
}
