import { listed } from '../../../base/display.js'
import { UsageError } from '../../../base/usage-error.js'
import { type Line, type LineSource, makeLine } from '../../lines/line.js'
import type { ColumnKeys } from '../../rules/column-keys.js'
import { BETWEEN_CELLS, rawCells, recordCells, type TableLayout } from './layout.js'
import { type RecordWithRole, withRoles } from './record-roles.js'

interface ColumnOrder {
  /** Puts the cells of the output's records where the oracle has them. */
  readonly rearrange: (outputRecords: LineSource, oracleRecords: LineSource) => LineSource
  /** Names the columns of the main table that only one side has, other than ignored ones. */
  readonly mismatch?: string
}

/** How the columns of one table in the output pair with those in the oracle. */
interface ColumnPairs {
  /** For each column of the oracle, the index of the output's column with that name, or -1. */
  readonly sources: readonly number[]
  readonly outputWidth: number
  readonly isSameOrder: boolean
  readonly mismatch?: string
}

/** Pairs columns by their names, in the main table of a file and in any other table that has a header. */
export function orderByName(
  oracle: TableLayout,
  output: TableLayout,
  keys: ColumnKeys,
): ColumnOrder | undefined {
  if (oracle.names.length === 0) {
    throw new UsageError('"columns: by-name" needs a header, and the oracle has none. Remove the rule.')
  }
  if (output.names.length === 0) return undefined
  const main = pairColumns(oracle.names, output.names, keys)

  function rearrange(outputRecords: LineSource, oracleRecords: LineSource): LineSource {
    const [nextOutput, nextOracle] = [withRoles(outputRecords, output), withRoles(oracleRecords, oracle)]
    let pairs: ColumnPairs | undefined
    return () => {
      const { record, role } = nextOutput()
      if (!record || role === 'title' || record.reading !== 'cells') return record
      if (role === 'row') return pairs && !pairs.isSameOrder ? inOracleOrder(record, pairs) : record
      if (role === 'main header') {
        pairs = main
        return main.isSameOrder ? record : withOracleNames(record, oracle, output)
      }
      const oracleNames = nextOtherHeader(nextOracle)
      pairs = pairColumns(oracleNames, recordCells(record), keys)
      // A header with other names stays as it is, and so fails as a changed line.
      if (pairs.mismatch) pairs = undefined
      return pairs ? withCells(record, oracleNames, 'utf8') : record
    }
  }
  return { rearrange, mismatch: main.mismatch }
}

/** Columns that share a name are paired in their order. */
function pairColumns(oracle: readonly string[], output: readonly string[], keys: ColumnKeys): ColumnPairs {
  const unpaired: (string | undefined)[] = [...output]
  const sources = oracle.map((name) => {
    const source = unpaired.indexOf(name)
    if (source >= 0) unpaired[source] = undefined
    return source
  })
  const isIgnored = (key: string | undefined): boolean => key !== undefined && keys.fields[key] === 'ignore'
  const missing = oracle.filter((_, at) => sources[at] === -1 && !isIgnored(keys.keyOf(at + 1, oracle)))
  // A column's number is its place in the oracle, so an extra column can only be ignored by name.
  const extra = unpaired.filter(
    (name, at): name is string =>
      name !== undefined && !isIgnored(keys.keysOf(at + 1, output).find((key) => key !== String(at + 1))),
  )
  const describe = (names: readonly string[], state: string): string[] =>
    names.length === 0
      ? []
      : [names.length > 1 ? `columns ${listed(names)} are ${state}` : `column ${listed(names)} is ${state}`]
  return {
    sources,
    outputWidth: output.length,
    isSameOrder: oracle.length === output.length && sources.every((source, at) => source === at),
    mismatch: [...describe(missing, 'missing'), ...describe(extra, 'extra')].join('; ') || undefined,
  }
}

function nextOtherHeader(next: () => RecordWithRole): string[] {
  for (let { record, role } = next(); record; { record, role } = next()) {
    if (role === 'other header') return recordCells(record)
  }
  return []
}

/** Keeps the "#" of a header that is written as a comment. */
function withOracleNames(header: Line, oracle: TableLayout, output: TableLayout): Line {
  const [first = '', ...others] = recordCells(header)
  if (others.length === output.width) return withCells(header, [first, ...oracle.names], 'utf8')
  const mark = output.names[0] === '#' ? '' : (/^#\s*/.exec(first)?.[0] ?? '')
  return withCells(header, oracle.names.with(0, mark + oracle.names[0]), 'utf8')
}

function inOracleOrder(record: Line, { sources, outputWidth }: ColumnPairs): Line {
  const cells = rawCells(record)
  // In a ragged row no cell is known to be under its name, so the row is marked to equal none of the oracle's.
  const moved =
    cells.length === outputWidth ? sources.map((source) => cells[source] ?? '') : ['\0ragged\0', ...cells]
  return withCells(record, moved, 'latin1')
}

function withCells(record: Line, cells: readonly string[], encoding: 'utf8' | 'latin1'): Line {
  const bytes = Buffer.from(`${cells.join(BETWEEN_CELLS)}\n`, encoding)
  return makeLine(bytes, 0, bytes.length - 1, record.number, true, 'cells', record.original)
}
