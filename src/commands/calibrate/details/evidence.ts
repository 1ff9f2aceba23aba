import { availableParallelism } from 'node:os'
import { WORKERS } from './labels.js'
import {
  CLEAR_JITTER,
  type Details,
  differ,
  type Experiment,
  fits,
  fitsInRun,
  LEAST_JITTER,
  moves,
  NOW,
  type Place,
  placeOf,
  type Sighting,
  SYSTEM,
  TIMER,
  type Trial,
} from './places.js'
import { spreadThroughReports } from './resource-reports.js'
import type { Row } from './row.js'
import { fallsWhenSlowed, growsWhenSlowed, leapsWhenSlowed } from './slowing-response.js'
import { spreadThroughTables } from './timing-tables.js'
import type { Token } from './tokens.js'

const LONGEST_UNEXPLAINED_SECONDS = 60
/** The run that made the oracle may have taken this many times as long as ours. */
const MOST_ORACLE_SLOWDOWN = 3
const SPEED = 'the speed of the run'

/** Finds the values that tell of the run and not of its result. Varying alone never makes a value one. */
export function findDetails(experiments: readonly Experiment[]): Details {
  const examples = new Map<string, Row>()
  for (const { rows } of experiments.flatMap(({ ordinary }) => ordinary)) {
    for (const [kind, [row]] of rows.byKind) if (row && !examples.has(kind)) examples.set(kind, row)
  }
  const details: Details = new Map()
  const inBlocks: Place[] = []
  for (const [kind, row] of examples) {
    const having = experiments.filter(({ ordinary }) => ordinary.some(({ rows }) => rows.byKind.has(kind)))
    const places = row.tokens.map((_, index) => placeOf(row, index, having))
    const found = places.map(judge)
    details.set(kind, found)
    if (row.block) inBlocks.push(...places)
  }
  const undecided = inBlocks.filter(({ row, index }) => details.get(row.kind)?.[index] === undefined)
  spreadThroughTables([...examples.values()], undecided, details)
  spreadThroughReports(inBlocks, details)
  return details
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
  if (followsMatrix(place)) return 'a setting of the matrix'
  if (hint === 'process') return neverRepeats(place) ? 'a process id' : undefined
  if (hint === 'system') {
    const differsFromOracle = trials.some(({ ordinary, oracle }) =>
      differ([ordinary[0]?.tokens ?? [], oracle], 0),
    )
    return moves(place, 0) || differsFromOracle ? SYSTEM : undefined
  }
  const isBareFraction = token.type === 'number' && token.text.includes('.')
  if (hint === 'memory')
    return moves(place, isBareFraction ? LEAST_JITTER : 0) ? 'the memory of the run' : undefined
  if (isNegative(place) || holdsSteadyResult(place)) return undefined
  if (trials.some((trial) => growsWhenSlowed(trial, place) || leapsWhenSlowed(trial, place))) return TIMER
  if (trials.some(fallsWhenSlowed)) return SPEED
  if (outlastsRun(place)) return undefined
  if (hint === 'rate') return moves(place, LEAST_JITTER) ? SPEED : undefined
  if (hint === 'timer') return moves(place, LEAST_JITTER) || movedSinceOracle(place) ? TIMER : undefined
  return hint === 'maybe a timer' && moves(place, CLEAR_JITTER) && fitsInRun(place) ? TIMER : undefined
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
    const longest = MOST_ORACLE_SLOWDOWN * (first?.sample.seconds ?? 0)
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
