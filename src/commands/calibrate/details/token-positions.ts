import type { OutputSample } from '../series.js'
import { type Hint, hintOf, unitOf } from './labels.js'
import type { TokenRow, TokenRows } from './row.js'
import type { Token } from './tokens.js'

/**
 * A real timer varies by far more than this fraction. A number that moves less gets a tolerance, whatever its
 * label.
 */
export const LEAST_JITTER = 1e-4
/** Without a clear label, a timer must vary by this fraction, which is more than any rounding noise in a result. */
export const CLEAR_JITTER = 1e-2

export interface ParsedRun {
  readonly sample: OutputSample
  readonly rows: TokenRows
}

/** The rows of every run of one series, and of its oracle. */
export interface ParsedSeries {
  readonly ordinary: readonly ParsedRun[]
  readonly slowed: readonly ParsedRun[]
  readonly oracle?: TokenRows
}

/** The tokens at one position of one kind of row, in one run. */
export interface RunTokens {
  readonly sample: OutputSample
  readonly tokens: readonly Token[]
}

/** The tokens at one position of one kind of row, in every run of one test and in its oracle. */
export interface TestTokens {
  readonly ordinary: readonly RunTokens[]
  readonly slowed: readonly RunTokens[]
  readonly oracle: readonly Token[]
}

/** One position in one kind of row, with what every test prints there. `row` and `token` are one example. */
export interface TokenPosition {
  readonly row: TokenRow
  readonly index: number
  readonly token: Token
  readonly hint: Hint
  readonly tests: readonly TestTokens[]
}

export function tokenPositionOf(
  row: TokenRow,
  index: number,
  parsedSeries: readonly ParsedSeries[],
): TokenPosition {
  const tokensIn = (rows?: TokenRows): Token[] =>
    rows?.byKind.get(row.kind)?.flatMap(({ tokens }) => tokens[index] ?? []) ?? []
  const tokensByRun = (runs: readonly ParsedRun[]): RunTokens[] =>
    runs
      .map(({ sample, rows }) => ({ sample, tokens: tokensIn(rows) }))
      .filter(({ tokens }) => tokens.length > 0)
  const tests = parsedSeries.map(({ ordinary, slowed, oracle }) => ({
    ordinary: tokensByRun(ordinary),
    slowed: tokensByRun(slowed),
    oracle: tokensIn(oracle),
  }))
  return { row, index, token: row.tokens[index] as Token, hint: hintOf(row, index), tests }
}

function valuesOf(tokens: readonly Token[]): number[] {
  return tokens.map(({ value }) => value).sort((a, b) => a - b)
}

/**
 * Whether any list differs from the first by more than the fraction `jitter`, with the values of each in sorted
 * order.
 */
export function differ([first = [], ...others]: readonly (readonly Token[])[], jitter: number): boolean {
  const values = valuesOf(first)
  const isApart = (value: number, at: number): boolean =>
    Math.abs(value - (values[at] ?? value)) > jitter * Math.abs(value)
  return others.some((tokens) => valuesOf(tokens).some(isApart))
}

export function moves({ tests }: TokenPosition, jitter: number): boolean {
  return tests.some(({ ordinary, slowed }) =>
    differ(
      [...ordinary, ...slowed].map(({ tokens }) => tokens),
      jitter,
    ),
  )
}

/** Whether every token could be a time of at most `seconds`. */
export function fitsInSeconds(
  { row, index }: TokenPosition,
  tokens: readonly Token[],
  seconds: number,
): boolean {
  // A clock in whole seconds may tick during the shortest run.
  const tickOf = ({ type, text }: Token): number => (type === 'duration' && !text.includes('.') ? 1 : 0)
  return tokens.every(
    (token) => token.value >= 0 && token.value * unitOf(row, index) <= seconds + tickOf(token),
  )
}

/** Whether every token could be a time that was measured during its run. */
export function fitsInRun(position: TokenPosition): boolean {
  return position.tests.every(({ ordinary }) =>
    ordinary.every(({ tokens, sample }) => fitsInSeconds(position, tokens, sample.seconds)),
  )
}
