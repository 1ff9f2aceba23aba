import { shorten } from '../../../base/display.js'
import type { Difference } from '../../comparison.js'
import { valueDifference } from '../../diff/first-difference.js'
import { columnName, lineColumns } from '../../lines/columns.js'
import { numberLabel } from '../../lines/labels.js'
import { type Line, lengthOf } from '../../lines/line.js'
import { LinePair, lineShape, sameText, scanLine } from '../../lines/line-pair.js'
import type { LineSides } from '../../lines/sides.js'
import type { NumberRow } from '../../numbers/number-row.js'
import type { Pauser } from '../../pauser.js'
import type { ScopedBound } from '../../rules/scoped-bound.js'
import { PrintedPair } from '../../statistics/printed-pair.js'
import { ValueStatistics } from '../../statistics/value-statistics.js'
import type { VariableStatistics } from '../../statistics/variable-statistics.js'

const MOST_COLUMNS = 200
const MOST_GROUPS = 200

interface LineGroup {
  readonly line: Line
  readonly row: NumberRow
  readonly variables: readonly VariableStatistics[]
  rows: number
}

/**
 * Gathers statistics from lines. Lines with the same header, or the same text around their numbers, share
 * variables.
 */
export class LineVariables {
  readonly statistics: ValueStatistics
  private readonly pair: LinePair
  private readonly value: PrintedPair
  private readonly groups: Map<string, LineGroup> = new Map()
  private current: LineGroup | undefined

  constructor(private readonly general: ScopedBound) {
    this.statistics = new ValueStatistics(general)
    this.pair = new LinePair(general)
    this.value = new PrintedPair(general, () => this.locate())
  }

  /** Adds the numbers of two lines. Returns false, and adds nothing, if the lines differ in their text. */
  add(line: Line, actualLine: Line): boolean {
    const { statistics, value } = this
    const pair = this.pair.load(line, actualLine)
    if (!pair.alike()) return false
    const { expected, actual } = pair
    const variables = this.variablesOf(line, expected)
    value.position = line.number
    for (let index = 0; index < expected.count; index++) {
      const bound = pair.bound(index)
      if (bound.ignored) continue
      if (bound.negated) actual.negate(index)
      value.load(expected, actual, index, bound, pair.peak(index))
      statistics.add(value, variables?.[index] ?? statistics.others)
      if (bound.negated) actual.negate(index)
    }
    return true
  }

  private locate(): () => Difference {
    const { expectedLine: line, actualLine } = this.pair
    const { index } = this.value
    return () => valueDifference(new LinePair(this.general).load(line, actualLine), index)
  }

  private variablesOf(line: Line, row: NumberRow): readonly VariableStatistics[] | undefined {
    if (row.count === 0 || row.count > MOST_COLUMNS) return undefined
    const { current } = this
    if (!current || current.line.header !== line.header || !sameText(current.row, row, true)) {
      this.current = this.find(line, row)
    }
    if (this.current) this.current.rows++
    return this.current?.variables
  }

  private find(line: Line, row: NumberRow): LineGroup | undefined {
    const columns = lineColumns(line, row)
    const shape = lineShape(line, row)
    const group = columns.names ? `${columns.numbers} ${columns.names}` : withoutLabel(shape)
    const known = this.groups.get(group)
    if (known || !this.makeRoom(row.count)) return known
    const variables = columns.numbers.map((_, index) => {
      const label = group === shape && line.reading === 'numeric' ? numberLabel(row, index) : undefined
      const column = columnName(columns, index)
      const field = label === undefined ? column : undefined
      return this.statistics.follow({ name: shorten(label ?? column, 80), isColumn: !label, field, group })
    })
    const lineGroup = { line, row: scanLine(line), rows: 0, variables }
    this.groups.set(group, lineGroup)
    return lineGroup
  }

  /**
   * Makes room for more variables, if need be by forgetting the smallest group of lines in which nothing has
   * failed.
   */
  private makeRoom(variables: number): boolean {
    if (this.groups.size < MOST_GROUPS && this.statistics.hasRoomFor(variables)) return true
    let smallest: [string, LineGroup] | undefined
    for (const entry of this.groups) {
      const isSmaller = entry[1].rows < (smallest?.[1].rows ?? Number.POSITIVE_INFINITY)
      if (isSmaller && entry[1].variables.every(({ failures }) => failures === 0)) smallest = entry
      if (smallest?.[1].rows === 1) break
    }
    for (const variable of smallest?.[1].variables ?? []) this.statistics.forget(variable)
    return smallest !== undefined && this.groups.delete(smallest[0])
  }
}

/** Rows of several numbers after one word, such as an atom's name, form one group whatever the word is. */
function withoutLabel(shape: string): string {
  return shape.replace(/^numeric \S+(\n{2,})$/, 'labelled$1')
}

/** Gathers statistics by pairing lines in order. Returns undefined if anything but the values of numbers differs. */
export async function measureInStep(sides: LineSides, pauser: Pauser): Promise<ValueStatistics | undefined> {
  const [nextExpected, nextActual] = [sides.expected(), sides.actual()]
  const variables = new LineVariables(sides.general)
  for (;;) {
    const expected = nextExpected()
    const actual = nextActual()
    if (!expected || !actual) return expected || actual ? undefined : variables.statistics
    if (!variables.add(expected, actual)) return undefined
    if (pauser.isDue(lengthOf(expected))) await pauser.pause()
  }
}
