import { shorten } from '../../../base/display.js'
import type { Difference } from '../../comparison.js'
import { negatedBound, type ScopedBound } from '../../rules/scoped-bound.js'
import { Severity } from '../../statistics/severity.js'
import type { ValueStatistics } from '../../statistics/value-statistics.js'
import type { VariableStatistics } from '../../statistics/variable-statistics.js'
import type { NumberArray } from '../../tolerance/arrays.js'
import type { ArrayComparer } from './array-comparer.js'
import { pairedBlocks } from './blocks.js'
import { toleranceUsedInBlocks } from './compare-blocks.js'
import type { PairedVariables } from './match-variables.js'
import type { StoredPair } from './stored-pair.js'
import { aroundDifference, LONGEST_NAME, subscriptOf } from './variable-text.js'

/** How many failing variables have their values listed, and how many values each may list. */
export const MOST_LISTED = { variables: 30, values: 100 } as const
/**
 * In a variable with more values than this, the statistics get only a sample of each passing block, but every
 * failure.
 */
export const MOST_UNSAMPLED = 1_000_000
/** The step is a prime, so that the sample does not fall on only a few columns of a grid. */
const SAMPLE_STEP = 61

/** The failing values of one variable. */
export class VariableDifferences {
  failures: number = 0
  /** The first failures. Each is described only when it is shown. */
  readonly listed: (() => Difference)[] = []
  /** The first failing strings, before they are shortened for display. */
  readonly strings: [expected: string, actual: string][] = []
  /** How many failures have a fill value on just one side. */
  fillChanges: number = 0
  worst: (() => Difference) | undefined
  worstPosition: number = 0
  severity: Severity = new Severity(0, 0)
  /** `pair` and `statistics` are undefined for a variable of strings. */
  pair: StoredPair | undefined
  statistics: VariableStatistics | undefined

  constructor(readonly paired: PairedVariables) {}

  addNumber(pair: StoredPair): void {
    const error = pair.error()
    if (this.failures++ < MOST_LISTED.values) this.listed.push(pair.locate())
    if (pair.changesFill) this.fillChanges++
    if (!this.severity.isExceededBy(pair.toleranceUsed, error)) return
    this.severity = new Severity(pair.toleranceUsed, error)
    this.worst = pair.locate()
    this.worstPosition = pair.position
  }

  addString(position: number, ...texts: [expected: string, actual: string]): void {
    if (this.failures++ >= MOST_LISTED.values) return
    const variable = shorten(this.paired.name, LONGEST_NAME) + subscriptOf(this.paired.expected, position)
    const [expected, actual] = aroundDifference(...texts)
    this.strings.push(texts)
    this.listed.push(() => ({ variable, expected, actual }))
    this.worst ??= this.listed[0]
  }
}

/** Compares every value of a variable, and feeds its numbers to `statistics`. It may throw an `UnreadableSide`. */
export async function differencesOf(
  comparer: ArrayComparer,
  paired: PairedVariables,
  statistics: ValueStatistics,
  isThorough: boolean,
): Promise<VariableDifferences> {
  const differences = new VariableDifferences(paired)
  const { name, entry, expected: variable } = paired
  if (variable.type === 'string') {
    for await (const { expected, actual, start } of pairedBlocks(variable, paired.actual, comparer.pauser)) {
      for (const [at, text] of (expected as readonly string[]).entries()) {
        const other = actual[at] as string
        if (comparer.stringsDiffer(text, other)) differences.addString(start + at, text, other)
      }
    }
    return differences
  }
  const pair = await comparer.pairFor(paired, await signedBound(comparer, paired))
  const axis = variable.dimensions?.[variable.shape.findIndex((length) => length > 1)] || 'index'
  const about = { name: shorten(name, LONGEST_NAME), isColumn: false, field: entry.name, group: '', axis }
  const own = statistics.follow(about)
  const maySample = !isThorough && entry.count > MOST_UNSAMPLED
  for await (const { expected, actual, start } of pairedBlocks(variable, paired.actual, comparer.pauser)) {
    const blocks = [expected as NumberArray, actual as NumberArray, start] as const
    const step = maySample && toleranceUsedInBlocks(pair, ...blocks) <= 1 ? SAMPLE_STEP : 1
    addBlock(differences, pair, pair.useBlocks(...blocks), step, statistics, own)
  }
  pair.releaseBlocks()
  return Object.assign(differences, { pair, statistics: own })
}

/**
 * Adds every `step`-th value of a block to the statistics, counting back from its last, and counts the rest as
 * passing.
 */
function addBlock(
  differences: VariableDifferences,
  pair: StoredPair,
  count: number,
  step: number,
  statistics: ValueStatistics,
  own: VariableStatistics,
): void {
  statistics.addPassing(count - Math.ceil(count / step), own)
  for (let index = (count - 1) % step; index < count; index += step) {
    statistics.add(pair.load(index), own)
    if (pair.toleranceUsed > 1) differences.addNumber(pair)
  }
}

/** Returns the variable's bound. Under `up-to-sign` it is negated if fewer values fail that way. */
async function signedBound(comparer: ArrayComparer, paired: PairedVariables): Promise<ScopedBound> {
  const { bound } = paired
  if (!bound.upToSign) return bound
  const failuresUnder = async (tried: ScopedBound): Promise<number> => {
    const pair = await comparer.pairFor(paired, tried)
    let failures = 0
    for await (const { expected, actual, start } of pairedBlocks(
      paired.expected,
      paired.actual,
      comparer.pauser,
    )) {
      const count = pair.useBlocks(expected as NumberArray, actual as NumberArray, start)
      for (let index = 0; index < count; index++) if (pair.load(index).toleranceUsed > 1) failures++
    }
    return failures
  }
  return (await failuresUnder(negatedBound(bound))) < (await failuresUnder(bound))
    ? negatedBound(bound)
    : bound
}
