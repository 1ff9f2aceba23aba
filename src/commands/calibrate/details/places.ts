import type { Sample } from '../series.js'
import { type Hint, hintOf, unitOf } from './labels.js'
import type { Row, Rows } from './row.js'
import type { Token } from './tokens.js'

/** A timer jitters far more than this. What moves less gets a tolerance, whatever its label. */
export const LEAST_JITTER = 1e-4
/** With no clear label, a timer must jitter by more than any noise in a result. */
export const CLEAR_JITTER = 1e-2

export const TIMER = 'how long the run took'
export const SYSTEM = 'what the system counted'
export const NOW = 'the date or time of the run'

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
export interface Sighting {
  readonly sample: Sample
  readonly tokens: readonly Token[]
}

export interface Trial {
  readonly ordinary: readonly Sighting[]
  readonly slowed: readonly Sighting[]
  readonly oracle: readonly Token[]
}

/** One place of one kind of line, in every test that prints it. */
export interface Place {
  readonly row: Row
  readonly index: number
  readonly token: Token
  readonly hint: Hint
  readonly trials: readonly Trial[]
}

export function placeOf(row: Row, index: number, experiments: readonly Experiment[]): Place {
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

function valuesOf(tokens: readonly Token[]): number[] {
  return tokens.map(({ value }) => value).sort((a, b) => a - b)
}

export function differ([first = [], ...others]: readonly (readonly Token[])[], jitter: number): boolean {
  const values = valuesOf(first)
  const isApart = (value: number, at: number): boolean =>
    Math.abs(value - (values[at] ?? value)) > jitter * Math.abs(value)
  return others.some((tokens) => valuesOf(tokens).some(isApart))
}

export function moves({ trials }: Place, jitter: number): boolean {
  return trials.some(({ ordinary, slowed }) =>
    differ(
      [...ordinary, ...slowed].map(({ tokens }) => tokens),
      jitter,
    ),
  )
}

export function fits({ row, index }: Place, tokens: readonly Token[], seconds: number): boolean {
  // A clock in whole seconds may tick during the shortest run.
  const tickOf = ({ type, text }: Token): number => (type === 'duration' && !text.includes('.') ? 1 : 0)
  return tokens.every(
    (token) => token.value >= 0 && token.value * unitOf(row, index) <= seconds + tickOf(token),
  )
}

export function fitsInRun(place: Place): boolean {
  return place.trials.every(({ ordinary }) =>
    ordinary.every(({ tokens, sample }) => fits(place, tokens, sample.seconds)),
  )
}
