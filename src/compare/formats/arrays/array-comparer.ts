import { masker } from '../../masks/masks.js'
import type { Pauser } from '../../pauser.js'
import type { Rules } from '../../rules/rules.js'
import { negatedBound, type ScopedBound } from '../../rules/scoped-bound.js'
import { compareArrays, type NumberArray, peakOf } from '../../tolerance/arrays.js'
import { magnitudeOf } from '../../tolerance/binary.js'
import type { Variable } from '../reading/variable.js'
import { checkedBlocks, pairedBlocks, UnreadableSide, widthOf } from './blocks.js'
import { matchVariables, type PairedVariables, type VariableMatch } from './match-variables.js'
import { StoredPair } from './stored-pair.js'
import { VariableFields } from './variable-fields.js'
import type { VariableList } from './variable-list.js'

/** Gives the verdict on two sides under some rules, as fast as it can. A share of the tolerance above 1 fails. */
export class ArrayComparer {
  readonly keys: VariableFields
  readonly matches: readonly VariableMatch[]
  readonly mask: (text: string) => string
  private readonly shares: Map<PairedVariables, number> = new Map()
  private readonly peaks: Map<Variable, number> = new Map()

  constructor(
    readonly oracle: VariableList,
    readonly output: VariableList,
    readonly rules: Rules,
    readonly pauser: Pauser,
  ) {
    this.keys = new VariableFields(rules, oracle)
    this.matches = matchVariables(oracle, output, this.keys)
    const maskLine = rules.masks?.length ? masker(rules.masks) : undefined
    this.mask = (text) => (maskLine ? text.split('\n').map(maskLine).join('\n') : text)
  }

  /** The largest share of its tolerance that a value uses. It stops at the first that fails. */
  async used(): Promise<number> {
    if (this.matches.some(({ kind }) => kind !== 'paired' && kind !== 'ignored')) return FAILS
    let most = 0
    for (const match of this.matches) {
      if (match.kind === 'paired' && most <= 1) most = Math.max(most, await this.usedBy(match))
    }
    return most
  }

  /** Values that cannot be read fail. */
  async usedBy(paired: PairedVariables): Promise<number> {
    const share =
      this.shares.get(paired) ??
      (await this.compareValues(paired).catch((error: unknown) => {
        if (error instanceof UnreadableSide) return FAILS
        throw error
      }))
    this.shares.set(paired, share)
    return share
  }

  async passesUnder(rules: Rules): Promise<boolean> {
    return (await new ArrayComparer(this.oracle, this.output, rules, this.pauser).used()) <= 1
  }

  async pairFor(paired: PairedVariables, bound: ScopedBound): Promise<StoredPair> {
    const { expected } = paired
    const peak =
      this.peaks.get(expected) ?? (bound.peakTolerance > 0 ? await peakIn(expected, this.pauser) : 0)
    this.peaks.set(expected, peak)
    return new StoredPair(paired, bound, peak)
  }

  private async compareValues(paired: PairedVariables): Promise<number> {
    if (paired.expected.type === 'string') return this.toleranceUsedByStrings(paired)
    const asItIs = await this.toleranceUsedByNumbers(paired, paired.bound)
    return asItIs > 1 && paired.bound.upToSign
      ? this.toleranceUsedByNumbers(paired, negatedBound(paired.bound))
      : asItIs
  }

  private async toleranceUsedByStrings(paired: PairedVariables): Promise<number> {
    for await (const { expected, actual } of pairedBlocks(paired.expected, paired.actual, this.pauser)) {
      const differs = (text: string, at: number): boolean =>
        text !== actual[at] && this.mask(text) !== this.mask(actual[at] as string)
      if ((expected as readonly string[]).some(differs)) return FAILS
    }
    return 0
  }

  private async toleranceUsedByNumbers(paired: PairedVariables, bound: ScopedBound): Promise<number> {
    const pair = await this.pairFor(paired, bound)
    let most = 0
    for await (const { expected, actual, start } of pairedBlocks(
      paired.expected,
      paired.actual,
      this.pauser,
    )) {
      most = Math.max(
        most,
        toleranceUsedInBlocks(pair, expected as NumberArray, actual as NumberArray, start, most),
      )
      if (most > 1) break
    }
    return most
  }
}

const FAILS = Number.POSITIVE_INFINITY

/** The largest share of its tolerance that a value of two blocks uses. It leaves `pair` in those blocks. */
export function toleranceUsedInBlocks(
  pair: StoredPair,
  expected: NumberArray,
  actual: NumberArray,
  start: number,
  usedBefore: number = 0,
): number {
  const { variables, bound, peak } = pair
  const count = pair.enter(expected, actual, start)
  let [most, from] = [0, 0]
  if (fillsAgree(variables.expected, variables.actual, expected, actual, bound.negated)) {
    if (!bound.negated && bytesOf(expected).equals(bytesOf(actual))) return 0
    // The quick loop knows neither complex numbers nor the last place of a float16.
    if (count === expected.length && variables.expected.type !== 'float16') {
      const { firstFailure, toleranceUsed } = compareArrays(expected, actual, bound, {
        peak,
        negated: bound.negated,
        usedBefore,
      })
      if (firstFailure < 0) return toleranceUsed
      ;[most, from] = [toleranceUsed, firstFailure]
    }
  }
  for (let index = from; index < count && most <= 1; index++)
    most = Math.max(most, pair.load(index).toleranceUsed)
  return most
}

function bytesOf(values: NumberArray): Buffer {
  return Buffer.from(values.buffer, values.byteOffset, values.byteLength)
}

/** Whether each fill value in two blocks faces the same fill value, so that they may be judged as plain numbers. */
function fillsAgree(
  { fills: ofOracle = [] }: Variable,
  { fills: ofOutput = [] }: Variable,
  expected: NumberArray,
  actual: NumberArray,
  isNegated: boolean,
): boolean {
  for (const fill of new Set([...ofOracle, ...ofOutput])) {
    const isShared = !isNegated && ofOracle.includes(fill) && ofOutput.includes(fill)
    const from = typeof fill === 'number' ? firstIndexOf(fill, expected, actual) : 0
    for (let at = from; at < expected.length; at++) {
      if (expected[at] !== fill && actual[at] !== fill) continue
      if (!isShared || expected[at] !== actual[at]) return false
    }
  }
  return true
}

/** The first index at which either block holds the number, or their length. Most blocks hold no fill value. */
function firstIndexOf(number: number, expected: NumberArray, actual: NumberArray): number {
  // The sign makes V8 unbox it once, and not for each value.
  const wanted = +number
  const length = expected.length
  for (let at = 0; at < length; at++) if (expected[at] === wanted || actual[at] === wanted) return at
  return length
}

/** The largest finite magnitude of a variable, without its fill values. */
export async function peakIn(variable: Variable, pauser: Pauser): Promise<number> {
  const { fills = [] } = variable
  let peak = 0
  for await (const block of checkedBlocks(variable, 'oracle', pauser)) {
    const values = block as NumberArray
    const width = widthOf(variable)
    if (width === 1 && fills.length === 0) peak = Math.max(peak, peakOf(values))
    else {
      for (let at = 0; at < values.length; at += width) {
        const value = values[at] as number
        const size = width === 1 ? Math.abs(Number(value)) : magnitudeOf(value, values[at + 1] as number)
        if (size > peak && size < Number.POSITIVE_INFINITY && !fills.includes(value)) peak = size
      }
    }
  }
  return peak
}
