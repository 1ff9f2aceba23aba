import { sameWords } from '../../causes/rearrangements.js'
import type { DiffStep } from '../../diff/step.js'
import type { LineSides } from '../../lines/sides.js'
import { countThatIs, shareDiffering } from '../../statistics/value-findings.js'
import type { ValueStatistics } from '../../statistics/value-statistics.js'
import { LineVariables } from './line-variables.js'

/** Counts how the lines of two aligned sides differ: in the values of their numbers, or in more than that. */
export class LineChanges {
  changed: number = 0
  missing: number = 0
  extra: number = 0
  /** Lines that differ in nothing but values. */
  changedInValue: number = 0
  /** As in a header whose names have moved with their columns. */
  onlyWordsMoved: boolean = true
  readonly statistics: ValueStatistics
  private oracleLines: number = 0
  private readonly variables: LineVariables | undefined

  /** `inStep` are the statistics where they are known already. */
  constructor(
    private readonly sides: LineSides,
    inStep?: ValueStatistics,
  ) {
    const variables = new LineVariables(sides.general)
    this.statistics = inStep ?? variables.statistics
    this.variables = inStep || sides.as === 'text' ? undefined : variables
  }

  get inText(): number {
    return this.changed + this.missing + this.extra
  }

  add({ kind, expected, actual }: DiffStep): void {
    const isAlike = expected && actual && this.variables?.add(expected, actual)
    if (expected) this.oracleLines++
    if (kind === 'same') return
    if (isAlike) this.changedInValue++
    else {
      this[kind]++
      this.onlyWordsMoved &&= kind === 'changed' && this.changed === 1 && sameWords(expected, actual)
    }
  }

  summary(onlyValues: boolean): string {
    const { compared, differing } = this.statistics
    const { changed, missing, extra, sides } = this
    const noun = sides.as === 'table' ? 'row' : 'line'
    const ofLines = [
      changed > 0 &&
        shareDiffering(changed, this.oracleLines, noun) + (sides.as === 'text' ? '' : ' in text'),
      missing > 0 && countThatIs(missing, noun, 'missing'),
      extra > 0 && countThatIs(extra, noun, 'extra'),
    ]
    return [differing > 0 && shareDiffering(differing, compared, 'value'), ...(onlyValues ? [] : ofLines)]
      .filter(Boolean)
      .join(', ')
  }
}
