import { CLEAR_JITTER, differ, fits, fitsInRun, type Place, type Sighting, type Trial } from './places.js'

/** In a run that was slowed enough, a timer is this many times larger, and a rate as much smaller. */
const CLEAR_RESPONSE = 3
const LEAST_RESPONSE = 1.3
const MANY_RUNS = 5

/** In a run that was slowed less than this, nothing can be told from jitter. */
const LEAST_SLOWDOWN = 1.5
/** To count alone, one slowed run must show this many times the largest ordinary value. */
const LEAP = 10
const SHORTEST_PAUSE_SECONDS = 2e-3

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

/** Where many ordinary runs lie close together, a smaller factor is clear too, as for a program that mostly waits. */
function marginOf({ ordinary }: Trial): number {
  const totals = ordinary.map(totalOf)
  const range = Math.max(...totals) / Math.min(...totals)
  return totals.length >= MANY_RUNS && range >= 1
    ? Math.max(LEAST_RESPONSE, range ** 3)
    : Number.POSITIVE_INFINITY
}

export function growsWhenSlowed(trial: Trial, { token, hint }: Place): boolean {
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
  return responds(
    trial,
    (run, factor) => totalOf(run) > Math.min(factor, marginOf(trial)) * highest && couldBeTime(run),
  )
}

/** A short step escapes most pauses. When one does fall into it, its timer leaps to a time that only a slowed run has. */
export function leapsWhenSlowed({ ordinary, slowed }: Trial, place: Place): boolean {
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

export function fallsWhenSlowed(trial: Trial): boolean {
  const lowest = Math.min(...trial.ordinary.map(totalOf))
  const jitters = differ(
    trial.ordinary.map(({ tokens }) => tokens),
    CLEAR_JITTER,
  )
  return (
    jitters && responds(trial, (run, factor) => totalOf(run) * Math.min(factor, marginOf(trial)) < lowest)
  )
}
