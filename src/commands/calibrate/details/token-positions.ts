import type { OutputSample } from '../series.js'
import { type Hint, hintOf, unitOf } from './labels.js'
import type { TokenRow, TokenRows } from './row.js'
import type { Token } from './tokens.js'

/** A timer jitters far more than this. What moves less gets a tolerance, whatever its label. */
export const LEAST_JITTER = 1e-4
/** With no clear label, a timer must jitter by more than any noise in a result. */
export const CLEAR_JITTER = 1e-2

export const TIMER = 'how long the run took'
export const SYSTEM = 'what the system counted'
export const CURRENT_DATE = 'the date or time of the run'

export interface ParsedRun {
  readonly sample: OutputSample
  readonly rows: TokenRows
}

/** All that was written for one oracle. */
export interface ParsedSeries {
  readonly ordinary: readonly ParsedRun[]
  readonly slowed: readonly ParsedRun[]
  readonly oracle?: TokenRows
}

/** For each kind of line and each of its tokens, what it says of the run. Undefined for a result. */
export type Details = Map<string, (string | undefined)[]>

/** The tokens at one place of one kind of line, in one run. */
export interface RunTokens {
  readonly sample: OutputSample
  readonly tokens: readonly Token[]
}

export interface TestTokens {
  readonly ordinary: readonly RunTokens[]
  readonly slowed: readonly RunTokens[]
  readonly oracle: readonly Token[]
}

/** One place of one kind of line, in every test that prints it. */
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

export function fitsInRun(position: TokenPosition): boolean {
  return position.tests.every(({ ordinary }) =>
    ordinary.every(({ tokens, sample }) => fitsInSeconds(position, tokens, sample.seconds)),
  )
}
