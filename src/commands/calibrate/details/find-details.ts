import { availableParallelism } from 'node:os'
import { CURRENT_DATE, type Details, SPEED, SYSTEM, TIMER } from './detail-reasons.js'
import { WORKERS } from './labels.js'
import { markResourceReports } from './resource-reports.js'
import type { TokenRow } from './row.js'
import { fallsWhenSlowed, growsWhenSlowed, leapsWhenSlowed } from './slowing-response.js'
import { markTimingTables } from './timing-tables.js'
import {
  CLEAR_JITTER,
  differ,
  fitsInRun,
  fitsInSeconds,
  LEAST_JITTER,
  moves,
  type ParsedSeries,
  type RunTokens,
  type TestTokens,
  type TokenPosition,
  tokenPositionOf,
} from './token-positions.js'
import type { Token } from './tokens.js'

/** A duration up to this long may be a timer, however short the run was. */
const LONGEST_UNEXPLAINED_SECONDS = 60
/** The run that made the oracle may have taken this many times as long as ours. */
const MOST_ORACLE_SLOWDOWN = 3

/**
 * Finds the values that describe the run and not its result. That a value varies is never enough to make it a
 * detail.
 */
export function findDetails(parsedSeries: readonly ParsedSeries[]): Details {
  const examples = new Map<string, TokenRow>()
  for (const { rows } of parsedSeries.flatMap(({ ordinary }) => ordinary)) {
    for (const [kind, [row]] of rows.byKind) if (row && !examples.has(kind)) examples.set(kind, row)
  }
  const details: Details = new Map()
  const inBlocks: TokenPosition[] = []
  for (const [kind, row] of examples) {
    const having = parsedSeries.filter(({ ordinary }) => ordinary.some(({ rows }) => rows.byKind.has(kind)))
    const positions = row.tokens.map((_, index) => tokenPositionOf(row, index, having))
    const found = positions.map(detailReasonOf)
    details.set(kind, found)
    if (row.block) inBlocks.push(...positions)
  }
  const undecided = inBlocks.filter(({ row, index }) => details.get(row.kind)?.[index] === undefined)
  markTimingTables([...examples.values()], undecided, details)
  markResourceReports(inBlocks, details)
  return details
}

function detailReasonOf(position: TokenPosition): string | undefined {
  const { token, hint, row, index, tests } = position
  const before = row.gaps[index] ?? ''
  if (token.type === 'date') return CURRENT_DATE
  if (token.type === 'uuid') return neverRepeats(position) ? 'a random identifier' : undefined
  if (token.type === 'temporary') return neverRepeats(position) ? 'a temporary name' : undefined
  if (token.type === 'address') {
    const looksLikeOne = /\bat\b|addr|p(oin)?te?r/i.test(before) || /^0x0*[5-7af].{11}$/i.test(token.text)
    const isAddress =
      looksLikeOne && !/hash|sum|crc|digest|result|seed/i.test(before) && neverRepeats(position)
    return isAddress ? 'an address in memory' : undefined
  }
  if (followsMatrix(position)) return 'a setting of the matrix'
  if (hint === 'process') return neverRepeats(position) ? 'a process id' : undefined
  if (hint === 'system') {
    const differsFromOracle = tests.some(({ ordinary, oracle }) =>
      differ([ordinary[0]?.tokens ?? [], oracle], 0),
    )
    return moves(position, 0) || differsFromOracle ? SYSTEM : undefined
  }
  const isBareFraction = token.type === 'number' && token.text.includes('.')
  if (hint === 'memory')
    return moves(position, isBareFraction ? LEAST_JITTER : 0) ? 'the memory of the run' : undefined
  if (isNegative(position) || holdsSteadyResult(position)) return undefined
  if (tests.some((test) => growsWhenSlowed(test, position) || leapsWhenSlowed(test, position))) return TIMER
  if (tests.some(fallsWhenSlowed)) return SPEED
  if (outlastsRun(position)) return undefined
  if (hint === 'rate') return moves(position, LEAST_JITTER) ? SPEED : undefined
  if (hint === 'timer') return moves(position, LEAST_JITTER) || movedSinceOracle(position) ? TIMER : undefined
  return hint === 'maybe a timer' && moves(position, CLEAR_JITTER) && fitsInRun(position) ? TIMER : undefined
}

function neverRepeats({ tests }: TokenPosition): boolean {
  const staysIn = ({ ordinary }: TestTokens): boolean =>
    ordinary[0]?.tokens.some(({ text }) =>
      ordinary.every(({ tokens }) => tokens.some((other) => other.text === text)),
    ) ?? false
  return !tests.some(staysIn)
}

function isNegative({ tests }: TokenPosition): boolean {
  return tests.some(({ ordinary }) => ordinary.some(({ tokens }) => tokens.some(({ value }) => value < 0)))
}

/** Whether a duration is longer than the run could have measured, so that it is no timer whatever its label says. */
function outlastsRun(position: TokenPosition): boolean {
  const isTooLong = ({ tokens, sample }: RunTokens): boolean =>
    !fitsInSeconds(
      position,
      tokens,
      Math.max(LONGEST_UNEXPLAINED_SECONDS, sample.seconds * availableParallelism()),
    )
  return position.token.type === 'duration' && position.tests.some(({ ordinary }) => ordinary.some(isTooLong))
}

/** Whether some line of this kind holds a result, such as the model's time, that is the same in every run. */
function holdsSteadyResult(position: TokenPosition): boolean {
  if (position.hint === 'rate' || position.hint === 'share') return false
  return position.tests.some(({ ordinary, slowed }) => {
    const runs = [...ordinary, ...slowed]
    const longest = Math.max(...ordinary.map(({ sample }) => sample.seconds))
    const isSteady = ({ text }: Token, at: number): boolean =>
      runs.every(({ tokens }) => tokens[at]?.text === text)
    const isCoarse = ({ text }: Token): boolean => /^\d\d?$/.test(text)
    return ordinary[0]?.tokens.some(
      (token, at) => !fitsInSeconds(position, [token], longest) && !isCoarse(token) && isSteady(token, at),
    )
  })
}

/** The oracle counts as one more run, because a coarse timer may have ticked only when the oracle was made. */
function movedSinceOracle(position: TokenPosition): boolean {
  return position.tests.some(({ ordinary: [first], oracle }) => {
    const longest = MOST_ORACLE_SLOWDOWN * (first?.sample.seconds ?? 0)
    const both = [first?.tokens ?? [], oracle]
    return differ(both, CLEAR_JITTER) && both.every((tokens) => fitsInSeconds(position, tokens, longest))
  })
}

/** Whether the number is a count of threads or processes that repeats the test's own matrix value. */
function followsMatrix({ row, index, tests }: TokenPosition): boolean {
  const isSetting = ({ sample, tokens }: RunTokens): boolean =>
    tokens.every(({ text }) => `${sample.id},`.includes(`=${text},`))
  return (
    WORKERS.test(`${row.gaps[index]} ${row.gaps[index + 1]}`) &&
    tests.some(({ ordinary }) =>
      differ(
        ordinary.map(({ tokens }) => tokens),
        0,
      ),
    ) &&
    tests.every(({ ordinary }) => ordinary.every(isSetting))
  )
}
