import { sameWords } from '../../causes/rearrangements.js'
import type { DiffStep } from '../../diff/step.js'
import type { LineSides } from '../../lines/sides.js'
import { countThatIs, shareDiffering } from '../../statistics/value-findings.js'
import type { ValueStatistics } from '../../statistics/value-statistics.js'
import { LineVariables } from './line-variables.js'

/** Counts the lines of two aligned sides that differ only in their values, and those that differ in their text. */
export class LineChanges {
  changed: number = 0
  missing: number = 0
  extra: number = 0
  /** How many lines differ only in their values. */
  changedInValue: number = 0
  /**
   * Whether the only change of text is one line with its words in another order, as in the header of swapped
   * columns.
   */
  onlyWordsMoved: boolean = true
  readonly statistics: ValueStatistics
  private oracleLines: number = 0
  private readonly variables: LineVariables | undefined

  /** `inStep` holds the statistics if `measureInStep` has already gathered them. */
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
