import type { ByteSource } from '../reading/byte-source.js'
import { type Chunks, memberBytes } from '../reading/streams.js'
import { numberRepeats } from '../reading/unique-names.js'
import { corrupt } from '../reading/unreadable.js'
import type { Variable } from '../reading/variable.js'
import type { FitsHeader } from './header.js'

const MOST_COLUMNS = 999

/** A header and the data after it. */
export interface HeaderDataUnit {
  readonly source: ByteSource
  readonly header: FitsHeader
  readonly name: string
  /** The lengths of the axes, with the slowest first. The header lists them in the reverse order. */
  readonly axes: readonly number[]
  readonly start: number
  /** The size of the data in bytes, including a table's heap but not the padding. */
  readonly size: number
}

export interface FitsTable extends HeaderDataUnit {
  readonly rows: number
  readonly rowBytes: number
}

export interface FitsColumn {
  /** The column's number in keywords such as TFORM3, counted from 1. */
  readonly number: number
  readonly path: string
  readonly format: string
}

export function tableOf(unit: HeaderDataUnit): FitsTable {
  const [rows, rowBytes] = unit.axes
  if (rows === undefined || rowBytes === undefined || unit.axes.length > 2 || rows * rowBytes > unit.size) {
    throw corrupt(`the table ${unit.name} does not have rows of bytes`)
  }
  return { ...unit, rows, rowBytes }
}

export function fitsColumnsOf({ header, name }: FitsTable): FitsColumn[] {
  const [count, uniqueName] = [header.count('TFIELDS'), numberRepeats()]
  if (count > MOST_COLUMNS) throw corrupt(`the table ${name} declares more than ${MOST_COLUMNS} columns`)
  return Array.from({ length: count }, (_, at) => ({
    number: at + 1,
    path: `${name}/${uniqueName(header.text(`TTYPE${at + 1}`) || `COLUMN${at + 1}`)}`,
    format: header.text(`TFORM${at + 1}`).toUpperCase(),
  }))
}

/** Gives the first variable of each column the attributes of that column. */
export function withColumnAttributes({ header }: FitsTable, columns: readonly Variable[][]): Variable[] {
  const attributes = header.takeByColumn(columns.length)
  return columns.flatMap((variables, at) =>
    variables.map((variable, part) => (part === 0 ? { ...variable, attributes: attributes[at] } : variable)),
  )
}

/** Reads the `length` bytes at `offset` in each row. */
export function columnBytes(
  { source, start, rows, rowBytes, name }: FitsTable,
  offset: number,
  length: number,
): () => Chunks {
  if (offset < 0 || offset + length > rowBytes) throw corrupt(`a column of ${name} lies outside its rows`)
  return () =>
    length === 0 ? [] : memberBytes(source.chunks(start, rows * rowBytes), rowBytes, offset, length)
}

/** A text ends at a NUL, and spaces at its end are padding. */
export function cellText(bytes: Buffer): string {
  let end = bytes.indexOf(0)
  if (end < 0) end = bytes.length
  while (bytes[end - 1] === 32) end--
  return bytes.toString('latin1', 0, end)
}
