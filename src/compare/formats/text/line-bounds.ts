import { lineColumns } from '../../lines/columns.js'
import { type Line, type LineSource, lengthOf } from '../../lines/line.js'
import { LinePair, scanLine } from '../../lines/line-pair.js'
import type { LineSides } from '../../lines/sides.js'
import { imaginaryUnitLength } from '../../numbers/complex.js'
import { NumberRow } from '../../numbers/number-row.js'
import type { Pauser } from '../../pauser.js'
import type { ColumnKeys } from '../../rules/column-keys.js'
import { hasNumberRules } from '../../rules/rule-queries.js'
import type { Section } from '../../rules/rules.js'
import { fieldBound, negatedBound, type ScopedBound, sectionBound } from '../../rules/scoped-bound.js'
import { unmatchedField } from '../../rules/unmatched-field.js'
import { SignVotes } from '../../statistics/sign-votes.js'
import { negatedToleranceUsed } from '../../tolerance/printed.js'

/**
 * Gives numbers their bounds. It keeps one object for each section and field, which every pass over the lines
 * shares.
 */
export class LineBounds {
  private readonly bySection: Map<Section | undefined, Map<string | undefined, ScopedBound>> = new Map()

  constructor(
    private readonly keys: ColumnKeys,
    private readonly general: ScopedBound,
  ) {}

  /** Gives each number of the oracle the bound of its column, or else of its section. */
  apply(source: LineSource, signs?: SignVotes<string>): LineSource {
    const hasFields = Object.keys(this.keys.fields).length > 0
    const row = new NumberRow()
    let table: number | undefined
    return () => {
      const line = source()
      table = line?.header?.firstLine ?? table
      const section = (line?.original ?? line)?.section
      if (!line || !(section || hasFields)) return line
      const { numbers, names } = lineColumns(line, scanLine(line, row))
      const inColumns = line.reading !== 'cells' || (line.header !== undefined && !line.header.isRemark)
      line.bounds = numbers.map((column) => {
        const bound = this.boundOf(section, inColumns ? this.keys.keyOf(column, names) : undefined)
        // A table has already emptied its ignored cells, so a number that is still here is in no row and must be
        // compared.
        if (bound.ignored && line.reading === 'cells') return this.boundOf(section, undefined)
        return bound.upToSign && signs?.isNegated(variableOf(table, column)) ? negatedBound(bound) : bound
      })
      if (signs) line.bounds = withWholeComplexNumbers(line.bounds, row)
      return line
    }
  }

  private boundOf(section: Section | undefined, key: string | undefined): ScopedBound {
    const bounds = this.bySection.get(section) ?? new Map()
    const known = bounds.get(key)
    if (known) return known
    const inSection = section && hasNumberRules(section) ? sectionBound(section, this.general) : this.general
    const bound = key === undefined ? inSection : fieldBound(key, this.keys.fields[key] ?? {}, inSection)
    this.bySection.set(section, bounds.set(key, bound))
    return bound
  }
}

/**
 * Identifies a column of one table. Lines under no header, such as those after a comment, belong to the table
 * above.
 */
function variableOf(table: number | undefined, column: number): string {
  return `${table} ${column}`
}

/**
 * Cancels the negation of a complex number if only one of its parts is under `up-to-sign`, as that would be
 * another value.
 */
function withWholeComplexNumbers(bounds: Line['bounds'] = [], row: NumberRow): Line['bounds'] {
  const isImaginary = (index: number): boolean =>
    index > 0 && index < row.count && imaginaryUnitLength(row.bytes, row.to(index)) > 0
  return bounds.map((bound, index) => {
    if (!bound?.negated || !(isImaginary(index) || isImaginary(index + 1))) return bound
    return bounds[isImaginary(index) ? index - 1 : index + 1]?.upToSign ? bound : { ...bound, negated: false }
  })
}

/** Reads both sides to find which of the columns under `up-to-sign` are negated. */
export async function findSigns(sides: LineSides, pauser: Pauser): Promise<SignVotes<string>> {
  const [nextExpected, nextActual] = [sides.expected(), sides.actual()]
  const pair = new LinePair(sides.general)
  const votes = new SignVotes<string>()
  let table: number | undefined
  for (let e = nextExpected(), a = nextActual(); e && a; e = nextExpected(), a = nextActual()) {
    table = e.header?.firstLine ?? table
    if (e.bounds?.some((bound) => bound?.upToSign) && pair.load(e, a).alike()) {
      for (const [index, column] of lineColumns(e, pair.expected).numbers.entries()) {
        const bound = pair.bound(index)
        if (!bound.upToSign) continue
        const negated = negatedToleranceUsed(pair.expected, pair.actual, index, bound, pair.peak(index))
        votes.add(variableOf(table, column), pair.toleranceUsedAt(index), negated)
      }
    }
    if (pauser.isDue(lengthOf(e))) await pauser.pause()
  }
  return votes
}

/** Throws a UsageError for a key of `fields` that matches no number. It stops reading once every key has matched. */
export async function checkColumnFields(oracle: LineSource, keys: ColumnKeys, pauser: Pauser): Promise<void> {
  const unmatched = new Set(Object.keys(keys.fields))
  const known = new Set<string>()
  const row = new NumberRow()
  for (let line = oracle(); line && unmatched.size > 0; line = oracle()) {
    const { numbers, names } = lineColumns(line, scanLine(line, row))
    for (const column of numbers) {
      for (const key of keys.keysOf(column, names)) unmatched.delete(key)
      if (known.size < 100) known.add(names?.[column - 1] ?? String(column))
    }
    if (pauser.isDue(lengthOf(line))) await pauser.pause()
  }
  for (const key of unmatched) {
    const advice = key.startsWith('/')
      ? 'A JSON Pointer needs "as: json".'
      : 'Name a column of numbers. For a line with a label use "sections", and for a column of text "as: table".'
    throw unmatchedField(key, [...known], advice)
  }
}
