import {
  CLEAR_JITTER,
  differ,
  fitsInRun,
  fitsInSeconds,
  type RunTokens,
  type TestTokens,
  type TokenPosition,
} from './token-positions.js'

/** In a run that was slowed enough, a timer is this many times larger, and a rate as much smaller. */
const CLEAR_RESPONSE = 3
const LEAST_RESPONSE = 1.3
const MANY_RUNS = 5

/** In a run that was slowed less than this, nothing can be told from jitter. */
const LEAST_SLOWDOWN = 1.5
/** To count alone, one slowed run must show this many times the largest ordinary value. */
const LEAP = 10
const SHORTEST_PAUSE_SECONDS = 2e-3

function totalOf({ tokens }: RunTokens): number {
  return tokens.reduce((total, { value }) => total + value, 0) / tokens.length
}

/** Whether every run that was clearly slowed, and at least two, lies beyond all ordinary ones by a clear factor. */
function responds(
  { ordinary, slowed }: TestTokens,
  isBeyond: (run: RunTokens, factor: number) => boolean,
): boolean {
  const usual = median(ordinary.map(({ sample }) => sample.seconds))
  const slowdownOf = ({ sample }: RunTokens): number => sample.seconds / usual
  const [, second = 0] = slowed.map(slowdownOf).sort((a, b) => b - a)
  const clear = slowed.filter((run) => slowdownOf(run) >= Math.max(LEAST_SLOWDOWN, second / 2))
  return (
    clear.length >= 2 &&
    clear.every((run) => isBeyond(run, Math.min(CLEAR_RESPONSE, (1 + slowdownOf(run)) / 2)))
  )
}

/** Where many ordinary runs lie close together, a smaller factor is clear too, as for a program that mostly waits. */
function marginOf({ ordinary }: TestTokens): number {
  const totals = ordinary.map(totalOf)
  const range = Math.max(...totals) / Math.min(...totals)
  return totals.length >= MANY_RUNS && range >= 1
    ? Math.max(LEAST_RESPONSE, range ** 3)
    : Number.POSITIVE_INFINITY
}

export function growsWhenSlowed(test: TestTokens, { token, hint }: TokenPosition): boolean {
  const highest = Math.max(...test.ordinary.map(totalOf))
  const jitters = differ(
    test.ordinary.map(({ tokens }) => tokens),
    0,
  )
  // A count that only a slow run changes may be one of retries or of lost work.
  if (!jitters && hint === undefined && /^\d+$/.test(token.text)) return false
  const couldBeTime = (run: RunTokens): boolean =>
    token.type === 'number'
      ? jitters || totalOf(run) <= run.sample.seconds + 1
      : totalOf(run) <= 2 * run.sample.seconds + 1
  return responds(
    test,
    (run, factor) => totalOf(run) > Math.min(factor, marginOf(test)) * highest && couldBeTime(run),
  )
}

/** A short step escapes most pauses. When one does fall into it, its timer leaps to a time that only a slowed run has. */
export function leapsWhenSlowed({ ordinary, slowed }: TestTokens, position: TokenPosition): boolean {
  const highest = Math.max(...ordinary.flatMap(({ tokens }) => tokens.map(({ value }) => value)))
  const leaps = ({ tokens, sample }: RunTokens): boolean =>
    fitsInSeconds(position, tokens, sample.seconds) &&
    tokens.some(({ value }) => value > LEAP * highest && value >= SHORTEST_PAUSE_SECONDS)
  const isCount = /^\d+$/.test(position.token.text)
  return !isCount && ordinary.length > 0 && fitsInRun(position) && slowed.some(leaps)
}

function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? 0
}

export function fallsWhenSlowed(test: TestTokens): boolean {
  const lowest = Math.min(...test.ordinary.map(totalOf))
  const jitters = differ(
    test.ordinary.map(({ tokens }) => tokens),
    CLEAR_JITTER,
  )
  return jitters && responds(test, (run, factor) => totalOf(run) * Math.min(factor, marginOf(test)) < lowest)
}
