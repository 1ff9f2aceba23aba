import { listed } from '../../../base/display.js'
import { UsageError } from '../../../base/usage-error.js'
import { bytesOf, type Line, type LineSource, makeLine } from '../../lines/line.js'
import { CELL_BREAK } from '../../numbers/characters.js'
import type { ColumnKeys } from '../../rules/column-keys.js'
import type { TableLayout } from './layout.js'

const BREAK = String.fromCharCode(CELL_BREAK)

export interface ColumnOrder {
  /** Puts the cells of the output's records where the oracle has them. */
  readonly rearrange: (records: LineSource) => LineSource
  /** Names the columns that only one side has, other than ignored ones. */
  readonly mismatch?: string
}

/** Pairs the columns of two tables by their names. Those of a repeated name pair in order. */
export function orderByName(
  oracle: TableLayout,
  output: TableLayout,
  keys: ColumnKeys,
): ColumnOrder | undefined {
  if (oracle.names.length === 0) {
    throw new UsageError('"columns: by-name" needs a header, and the oracle has none. Remove the rule.')
  }
  if (output.names.length === 0 || output.names.join(BREAK) === oracle.names.join(BREAK)) return undefined
  const spare: (string | undefined)[] = [...output.names]
  const sources = oracle.names.map((name) => {
    const source = spare.indexOf(name)
    if (source >= 0) spare[source] = undefined
    return source
  })
  const isIgnored = (key: string | undefined): boolean => key !== undefined && keys.fields[key] === 'ignore'
  const missing = oracle.names.filter(
    (_, at) => sources[at] === -1 && !isIgnored(keys.keyOf(at + 1, oracle.names)),
  )
  // A column's number is its place in the oracle, so an extra column can only be ignored by name.
  const extra = spare.filter(
    (name, at): name is string =>
      name !== undefined &&
      !isIgnored(keys.keysOf(at + 1, output.names).find((key) => key !== String(at + 1))),
  )
  const describe = (names: readonly string[], state: string): string[] =>
    names.length === 0
      ? []
      : [names.length > 1 ? `columns ${listed(names)} are ${state}` : `column ${listed(names)} is ${state}`]
  const mismatch = [...describe(missing, 'missing'), ...describe(extra, 'extra')].join('; ') || undefined
  return { rearrange: (records) => rearranged(records, sources, oracle, output), mismatch }
}

function rearranged(
  records: LineSource,
  sources: readonly number[],
  oracle: TableLayout,
  output: TableLayout,
): LineSource {
  let count = 0
  return () => {
    const record = records()
    if (!record || ++count < output.headingRecords || record.reading !== 'cells') return record
    const cells = bytesOf(record).toString('latin1').split(BREAK)
    if (count === output.headingRecords) {
      const mark = cells.length > output.width ? [cells[0]] : []
      const comment =
        mark.length === 0 && output.names[0] !== '#' ? (/^#\s*/.exec(cells[0] ?? '')?.[0] ?? '') : ''
      return withText(record, Buffer.from(`${comment}${[...mark, ...oracle.names].join(BREAK)}\n`))
    }
    if (cells[0]?.startsWith('#')) return record
    // In a ragged row no cell is known to be under its name, so such a row equals none of the oracle's.
    const moved =
      cells.length === output.width ? sources.map((source) => cells[source] ?? '') : ['\0ragged\0', ...cells]
    return withText(record, Buffer.from(`${moved.join(BREAK)}\n`, 'latin1'))
  }
}

function withText(record: Line, bytes: Buffer): Line {
  return makeLine(bytes, 0, bytes.length - 1, record.number, true, 'cells', record.original)
}
