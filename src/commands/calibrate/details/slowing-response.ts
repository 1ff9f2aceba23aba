import {
  CLEAR_JITTER,
  differ,
  fitsInRun,
  fitsInSeconds,
  type RunTokens,
  type TestTokens,
  type TokenPosition,
} from './token-positions.js'

/** In a run that was slowed enough, a timer is at least this many times larger, and a rate as many times smaller. */
const CLEAR_RESPONSE = 3
const LEAST_RESPONSE = 1.3
const MANY_RUNS = 5

/** A run that was slowed by less than this factor cannot be told from an ordinary one. */
const LEAST_SLOWDOWN = 1.5
/** A single slowed run is evidence only if it shows this many times the largest ordinary value. */
const LEAP = 10
const SHORTEST_PAUSE_SECONDS = 2e-3

function meanOf({ tokens }: RunTokens): number {
  return tokens.reduce((total, { value }) => total + value, 0) / tokens.length
}

/** Whether at least two runs were clearly slowed, and each of them lies beyond all ordinary runs by a clear factor. */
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

/**
 * When many ordinary runs lie close together, a smaller factor is already clear. This finds the timers of a
 * program that mostly waits, which pauses slow very little.
 */
function marginOf({ ordinary }: TestTokens): number {
  const means = ordinary.map(meanOf)
  const range = Math.max(...means) / Math.min(...means)
  return means.length >= MANY_RUNS && range >= 1
    ? Math.max(LEAST_RESPONSE, range ** 3)
    : Number.POSITIVE_INFINITY
}

export function growsWhenSlowed(test: TestTokens, { token, hint }: TokenPosition): boolean {
  const highest = Math.max(...test.ordinary.map(meanOf))
  const jitters = differ(
    test.ordinary.map(({ tokens }) => tokens),
    0,
  )
  // An integer that changes only in a slowed run may count retries or lost work, which is a result.
  if (!jitters && hint === undefined && /^\d+$/.test(token.text)) return false
  const couldBeTime = (run: RunTokens): boolean =>
    token.type === 'number'
      ? jitters || meanOf(run) <= run.sample.seconds + 1
      : meanOf(run) <= 2 * run.sample.seconds + 1
  return responds(
    test,
    (run, factor) => meanOf(run) > Math.min(factor, marginOf(test)) * highest && couldBeTime(run),
  )
}

/** Finds the timer of a short step. Most pauses miss such a step, but one that hits it makes its timer leap. */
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
  const lowest = Math.min(...test.ordinary.map(meanOf))
  const jitters = differ(
    test.ordinary.map(({ tokens }) => tokens),
    CLEAR_JITTER,
  )
  return jitters && responds(test, (run, factor) => meanOf(run) * Math.min(factor, marginOf(test)) < lowest)
}
