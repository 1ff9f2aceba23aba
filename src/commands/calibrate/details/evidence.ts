import { availableParallelism } from 'node:os'
import type { Sample } from '../series.js'
import { type Hint, hintOf, TIMING_WORDS, unitOf, WORKERS } from './labels.js'
import type { Row, Rows } from './row.js'
import type { Token } from './tokens.js'

/** A timer jitters far more than this, and rounding far less. */
const LEAST_JITTER = 1e-6
/** With no clear label, a timer must jitter by more than any noise in a result. */
const CLEAR_JITTER = 1e-2
/** In a run that was slowed enough, a timer is this many times larger, and a rate as much smaller. */
const CLEAR_RESPONSE = 3
/** In a run that was slowed less than this, nothing can be told from jitter. */
const LEAST_SLOWDOWN = 1.5
/** To count alone, one slowed run must show this many times the largest ordinary value. */
const LEAP = 10
const LONGEST_UNEXPLAINED_SECONDS = 60
const SHORTEST_PAUSE_SECONDS = 2e-3

export const TIMER = 'how long the run took'
export const NOW = 'the date or time of the run'
export const WORKER_COUNT = 'a setting of the matrix'
const SPEED = 'the speed of the run'

export interface Run {
  readonly sample: Sample
  readonly rows: Rows
}

/** All that was written for one oracle. */
export interface Experiment {
  readonly ordinary: readonly Run[]
  readonly slowed: readonly Run[]
  readonly oracle?: Rows
}

/** For each kind of line and each of its tokens, what it says of the run. Undefined for a result. */
export type Details = Map<string, (string | undefined)[]>

/** The tokens at one place of one kind of line, in one run. */
interface Sighting {
  readonly sample: Sample
  readonly tokens: readonly Token[]
}

interface Trial {
  readonly ordinary: readonly Sighting[]
  readonly slowed: readonly Sighting[]
  readonly oracle: readonly Token[]
}

/** One place of one kind of line, in every test that prints it. */
interface Place {
  readonly row: Row
  readonly index: number
  readonly token: Token
  readonly hint: Hint
  readonly trials: readonly Trial[]
}

/** Finds the values that tell of the run and not of its result. Varying alone never makes a value one. */
export function findDetails(experiments: readonly Experiment[]): Details {
  const examples = new Map<string, Row>()
  for (const { rows } of experiments.flatMap(({ ordinary }) => ordinary)) {
    for (const [kind, [row]] of rows.byKind) if (row && !examples.has(kind)) examples.set(kind, row)
  }
  const details: Details = new Map()
  const undecided: Place[] = []
  for (const [kind, row] of examples) {
    const having = experiments.filter(({ ordinary }) => ordinary.some(({ rows }) => rows.byKind.has(kind)))
    const places = row.tokens.map((_, index) => placeOf(row, index, having))
    const found = places.map(judge)
    details.set(kind, found)
    if (row.block) undecided.push(...places.filter(({ index }) => found[index] === undefined))
  }
  // Rows of a table come first, as their timers then vouch for the shares beside them.
  for (const rule of [isInColumnOfTimers, isShareOfTimer, isInColumnOfTimers]) {
    const found = undecided.filter(
      (place) => !details.get(place.row.kind)?.[place.index] && rule(place, details),
    )
    for (const { row, index } of found) details.get(row.kind)?.splice(index, 1, TIMER)
  }
  return details
}

function placeOf(row: Row, index: number, experiments: readonly Experiment[]): Place {
  const tokensIn = (rows?: Rows): Token[] =>
    rows?.byKind.get(row.kind)?.flatMap(({ tokens }) => tokens[index] ?? []) ?? []
  const sightings = (runs: readonly Run[]): Sighting[] =>
    runs
      .map(({ sample, rows }) => ({ sample, tokens: tokensIn(rows) }))
      .filter(({ tokens }) => tokens.length > 0)
  const trials = experiments.map(({ ordinary, slowed, oracle }) => ({
    ordinary: sightings(ordinary),
    slowed: sightings(slowed),
    oracle: tokensIn(oracle),
  }))
  return { row, index, token: row.tokens[index] as Token, hint: hintOf(row, index), trials }
}

function judge(place: Place): string | undefined {
  const { token, hint, row, index, trials } = place
  const before = row.gaps[index] ?? ''
  if (token.type === 'now') return NOW
  if (token.type === 'uuid') return neverRepeats(place) ? 'a random identifier' : undefined
  if (token.type === 'temporary') return neverRepeats(place) ? 'a temporary name' : undefined
  if (token.type === 'address') {
    const looksLikeOne = /\bat\b|addr|p(oin)?te?r/i.test(before) || /^0x0*[5-7af].{11}$/i.test(token.text)
    const isAddress = looksLikeOne && !/hash|sum|crc|digest|result|seed/i.test(before) && neverRepeats(place)
    return isAddress ? 'an address in memory' : undefined
  }
  if (followsMatrix(place)) return WORKER_COUNT
  if (hint === 'process') return neverRepeats(place) ? 'a process id' : undefined
  if (hint === 'memory') return moves(place, 0) ? 'the memory of the run' : undefined
  if (isNegative(place) || holdsSteadyResult(place)) return undefined
  if (trials.some((trial) => growsWhenSlowed(trial, place) || leapsWhenSlowed(trial, place))) return TIMER
  if (trials.some(fallsWhenSlowed)) return SPEED
  if (outlastsRun(place)) return undefined
  if (hint === 'rate') return moves(place, LEAST_JITTER) ? SPEED : undefined
  if (hint === 'timer') return moves(place, LEAST_JITTER) || movedSinceOracle(place) ? TIMER : undefined
  return hint === 'maybe a timer' && moves(place, CLEAR_JITTER) && fitsInRun(place) ? TIMER : undefined
}

function valuesOf(tokens: readonly Token[]): number[] {
  return tokens.map(({ value }) => value).sort((a, b) => a - b)
}

function differ([first = [], ...others]: readonly (readonly Token[])[], jitter: number): boolean {
  const values = valuesOf(first)
  const isApart = (value: number, at: number): boolean =>
    Math.abs(value - (values[at] ?? value)) > jitter * Math.abs(value)
  return others.some((tokens) => valuesOf(tokens).some(isApart))
}

function moves({ trials }: Place, jitter: number): boolean {
  return trials.some(({ ordinary, slowed }) =>
    differ(
      [...ordinary, ...slowed].map(({ tokens }) => tokens),
      jitter,
    ),
  )
}

function neverRepeats({ trials }: Place): boolean {
  const staysIn = ({ ordinary }: Trial): boolean =>
    ordinary[0]?.tokens.some(({ text }) =>
      ordinary.every(({ tokens }) => tokens.some((other) => other.text === text)),
    ) ?? false
  return !trials.some(staysIn)
}

function isNegative({ trials }: Place): boolean {
  return trials.some(({ ordinary }) => ordinary.some(({ tokens }) => tokens.some(({ value }) => value < 0)))
}

function fits({ row, index }: Place, tokens: readonly Token[], seconds: number): boolean {
  return tokens.every(({ value }) => value >= 0 && value * unitOf(row, index) <= seconds)
}

function fitsInRun(place: Place): boolean {
  return place.trials.every(({ ordinary }) =>
    ordinary.every(({ tokens, sample }) => fits(place, tokens, sample.seconds)),
  )
}

/** No clock of a short run shows hours, whatever the label says. */
function outlastsRun(place: Place): boolean {
  const isTooLong = ({ tokens, sample }: Sighting): boolean =>
    !fits(place, tokens, Math.max(LONGEST_UNEXPLAINED_SECONDS, sample.seconds * availableParallelism()))
  return place.token.type === 'duration' && place.trials.some(({ ordinary }) => ordinary.some(isTooLong))
}

/** Lines of one kind may hold a timer here and the model's time there, which is the same in every run. */
function holdsSteadyResult(place: Place): boolean {
  if (place.hint === 'rate' || place.hint === 'share') return false
  return place.trials.some(({ ordinary, slowed }) => {
    const runs = [...ordinary, ...slowed]
    const longest = Math.max(...ordinary.map(({ sample }) => sample.seconds))
    const isSteady = ({ text }: Token, at: number): boolean =>
      runs.every(({ tokens }) => tokens[at]?.text === text)
    const isCoarse = ({ text }: Token): boolean => /^\d\d?$/.test(text)
    return ordinary[0]?.tokens.some(
      (token, at) => !fits(place, [token], longest) && !isCoarse(token) && isSteady(token, at),
    )
  })
}

/** The oracle is one more run, and a coarse timer may have ticked only there. */
function movedSinceOracle(place: Place): boolean {
  return place.trials.some(({ ordinary: [first], oracle }) => {
    const longest = CLEAR_RESPONSE * (first?.sample.seconds ?? 0)
    const both = [first?.tokens ?? [], oracle]
    return differ(both, CLEAR_JITTER) && both.every((tokens) => fits(place, tokens, longest))
  })
}

function followsMatrix({ row, index, trials }: Place): boolean {
  const isSetting = ({ sample, tokens }: Sighting): boolean =>
    tokens.every(({ text }) => `${sample.id},`.includes(`=${text},`))
  return (
    WORKERS.test(`${row.gaps[index]} ${row.gaps[index + 1]}`) &&
    trials.some(({ ordinary }) =>
      differ(
        ordinary.map(({ tokens }) => tokens),
        0,
      ),
    ) &&
    trials.every(({ ordinary }) => ordinary.every(isSetting))
  )
}

function totalOf({ tokens }: Sighting): number {
  return tokens.reduce((total, { value }) => total + value, 0) / tokens.length
}

/** Whether every run that was clearly slowed, and at least two, lies beyond all ordinary ones by a clear factor. */
function responds(
  { ordinary, slowed }: Trial,
  isBeyond: (run: Sighting, factor: number) => boolean,
): boolean {
  const usual = median(ordinary.map(({ sample }) => sample.seconds))
  const slowdownOf = ({ sample }: Sighting): number => sample.seconds / usual
  const [, second = 0] = slowed.map(slowdownOf).sort((a, b) => b - a)
  const clear = slowed.filter((run) => slowdownOf(run) >= Math.max(LEAST_SLOWDOWN, second / 2))
  return (
    clear.length >= 2 &&
    clear.every((run) => isBeyond(run, Math.min(CLEAR_RESPONSE, (1 + slowdownOf(run)) / 2)))
  )
}

function growsWhenSlowed(trial: Trial, { token, hint }: Place): boolean {
  const highest = Math.max(...trial.ordinary.map(totalOf))
  const jitters = differ(
    trial.ordinary.map(({ tokens }) => tokens),
    0,
  )
  // A count that only a slow run changes may be one of retries or of lost work.
  if (!jitters && hint === undefined && /^\d+$/.test(token.text)) return false
  const couldBeTime = (run: Sighting): boolean =>
    token.type === 'number'
      ? jitters || totalOf(run) <= run.sample.seconds + 1
      : totalOf(run) <= 2 * run.sample.seconds + 1
  return responds(trial, (run, factor) => totalOf(run) > factor * highest && couldBeTime(run))
}

/** A short step escapes most pauses. When one does fall into it, its timer leaps to a time that only a slowed run has. */
function leapsWhenSlowed({ ordinary, slowed }: Trial, place: Place): boolean {
  const highest = Math.max(...ordinary.flatMap(({ tokens }) => tokens.map(({ value }) => value)))
  const leaps = ({ tokens, sample }: Sighting): boolean =>
    fits(place, tokens, sample.seconds) &&
    tokens.some(({ value }) => value > LEAP * highest && value >= SHORTEST_PAUSE_SECONDS)
  const isCount = /^\d+$/.test(place.token.text)
  return !isCount && ordinary.length > 0 && fitsInRun(place) && slowed.some(leaps)
}

function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? 0
}

function fallsWhenSlowed(trial: Trial): boolean {
  const lowest = Math.min(...trial.ordinary.map(totalOf))
  const jitters = differ(
    trial.ordinary.map(({ tokens }) => tokens),
    CLEAR_JITTER,
  )
  return jitters && responds(trial, (run, factor) => totalOf(run) * factor < lowest)
}

/** A short step may escape every pause, or round to zero in every run. The rest of its column then speaks for it. */
function isInColumnOfTimers(place: Place, details: Details): boolean {
  const { row, index, token, hint } = place
  const isAlike = (other: Row): boolean =>
    other.tokens.length === row.tokens.length &&
    other.tokens[index]?.type === token.type &&
    other.gaps[index + 1]?.trim() === row.gaps[index + 1]?.trim() &&
    details.get(other.kind)?.[index] === TIMER
  const timers = new Set(row.block?.rows.filter(isAlike).map(({ kind }) => kind)).size
  const isTable = token.type === 'duration' || hint === 'maybe a timer' || (row.cells?.length ?? 0) > 1
  if (!moves(place, CLEAR_JITTER))
    return timers >= 2 && isTable && token.text.includes('.') && !moves(place, 0) && token.value === 0
  return timers >= 2 && isTable && fitsInRun(place)
}

function isShareOfTimer(place: Place, details: Details): boolean {
  const { row, index, hint, token } = place
  // A share with a name of its own, as in "accuracy 91.2%", is a result.
  const name = (row.cells?.[index] ?? row.gaps[index] ?? '').replace(TIMING_WORDS, '')
  if (/\p{L}/u.test(name) && !row.isUnderTimingTitle) return false
  const isOfTime =
    row.isUnderTimingTitle || details.get(row.kind)?.includes(TIMER) || followsDuration(place, details)
  const isFixed = row.isUnderTimingTitle && /^(?:0|100)\.0+$/.test(token.text)
  const isShare = hint === 'share' && (moves(place, CLEAR_JITTER / 10) || isFixed === true)
  return isShare && Boolean(isOfTime)
}

function followsDuration({ row, index }: Place, details: Details): boolean {
  const hasTimer = row.block?.rows.some(({ kind }) => details.get(kind)?.includes(TIMER)) ?? false
  return hasTimer && row.tokens[index - 1]?.type === 'duration'
}
