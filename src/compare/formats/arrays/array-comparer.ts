import { masker } from '../../masks/masks.js'
import type { Pauser } from '../../pauser.js'
import type { Rules } from '../../rules/rules.js'
import { negatedBound, type ScopedBound } from '../../rules/scoped-bound.js'
import type { NumberArray } from '../../tolerance/arrays.js'
import type { Variable } from '../reading/variable.js'
import { pairedBlocks, UnreadableSide } from './blocks.js'
import { toleranceUsedInBlocks } from './compare-blocks.js'
import { matchVariables, type PairedVariables, type VariableMatch } from './match-variables.js'
import { StoredPair } from './stored-pair.js'
import { VariableFields } from './variable-fields.js'
import type { VariableList } from './variable-list.js'
import { peakIn } from './variable-peak.js'

const FAILS = Number.POSITIVE_INFINITY

/**
 * Gives the verdict on two array files as fast as it can, and leaves the explanation of a failure to
 * `explainArrays`.
 */
export class ArrayComparer {
  readonly keys: VariableFields
  readonly matches: readonly VariableMatch[]
  private readonly mask: (text: string) => string
  private readonly tolerancesUsed: Map<PairedVariables, number> = new Map()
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

  /** The largest fraction of its tolerance that any value uses. A result above 1 is a failure, and ends the search. */
  async toleranceUsed(): Promise<number> {
    if (this.matches.some(({ kind }) => kind !== 'paired' && kind !== 'ignored')) return FAILS
    let largest = 0
    for (const match of this.matches) {
      if (match.kind === 'paired' && largest <= 1)
        largest = Math.max(largest, await this.toleranceUsedBy(match))
    }
    return largest
  }

  /** The largest fraction of its tolerance that a value of one variable uses. A variable that cannot be read fails. */
  async toleranceUsedBy(paired: PairedVariables): Promise<number> {
    const used =
      this.tolerancesUsed.get(paired) ??
      (await this.compareValues(paired).catch((error: unknown) => {
        if (error instanceof UnreadableSide) return FAILS
        throw error
      }))
    this.tolerancesUsed.set(paired, used)
    return used
  }

  async passesUnder(rules: Rules): Promise<boolean> {
    return (await new ArrayComparer(this.oracle, this.output, rules, this.pauser).toleranceUsed()) <= 1
  }

  stringsDiffer(expected: string, actual: string): boolean {
    return expected !== actual && this.mask(expected) !== this.mask(actual)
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
      const differs = (text: string, at: number): boolean => this.stringsDiffer(text, actual[at] as string)
      if ((expected as readonly string[]).some(differs)) return FAILS
    }
    return 0
  }

  private async toleranceUsedByNumbers(paired: PairedVariables, bound: ScopedBound): Promise<number> {
    const pair = await this.pairFor(paired, bound)
    let largest = 0
    for await (const { expected, actual, start } of pairedBlocks(
      paired.expected,
      paired.actual,
      this.pauser,
    )) {
      largest = Math.max(
        largest,
        toleranceUsedInBlocks(pair, expected as NumberArray, actual as NumberArray, start, largest),
      )
      if (largest > 1) break
    }
    return largest
  }
}
