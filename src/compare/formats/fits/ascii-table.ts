import { shorten } from '../../../base/display.js'
import { stringBlocks } from '../reading/decode.js'
import { corrupt, unsupported } from '../reading/unreadable.js'
import type { ValueBlock, Variable } from '../reading/variable.js'
import { parseReal } from './cards.js'
import { ofColumn, withPhysicalValues } from './scaling.js'
import {
  cellText,
  columnBytes,
  type FitsColumn,
  type FitsTable,
  fitsColumnsOf,
  withColumnAttributes,
} from './table.js'

/** This fill value stands for an integer cell that is blank or equals TNULL. In a column of reals, NaN does so. */
const NO_INTEGER = -(2n ** 63n)

export function asciiTable(table: FitsTable): Variable[] {
  return withColumnAttributes(
    table,
    fitsColumnsOf(table).map((column) => [variableOf(table, column)]),
  )
}

function variableOf(table: FitsTable, { number, path, format }: FitsColumn): Variable {
  const [{ header }, shape, keywords] = [table, [table.rows], ofColumn(number)]
  const [, code, width, decimals = 0] = /^([ADEFI])(0*[1-9]\d*)(?:\.(\d+))?$/.exec(format) ?? []
  if (!code) throw corrupt(`${path} has the unknown format "${format}"`)
  const cells = columnBytes(table, header.count(`TBCOL${number}`) - 1, Number(width))
  if (code === 'A')
    return { path, shape, type: 'string', blocks: () => stringBlocks(cells(), Number(width), cellText) }

  const blank = String(header.peek(keywords.blank) ?? '').trim()
  const parsed = (parse: (texts: (string | undefined)[]) => ValueBlock): Variable['blocks'] =>
    async function* () {
      for await (const texts of stringBlocks(cells(), Number(width), (bytes) =>
        bytes.toString('latin1').trim(),
      )) {
        yield parse(texts.map((text) => (text === '' || text === blank ? undefined : text)))
      }
    }
  // Scaled integers stand for reals.
  const isScaled =
    Number(header.peek(keywords.scale) ?? 1) !== 1 || Number(header.peek(keywords.offset) ?? 0) !== 0
  if (code === 'I' && !isScaled) {
    const blocks = parsed((texts) => BigInt64Array.from(texts, integerOf))
    return withPhysicalValues({ path, shape, type: 'int64', fills: [NO_INTEGER], blocks }, header, keywords)
  }
  const blocks = parsed((texts) =>
    Float64Array.from(texts, (text) => realOf(text, code === 'I' ? 0 : Number(decimals))),
  )
  return withPhysicalValues({ path, shape, type: 'float64', blocks }, header, keywords)
}

function integerOf(text: string | undefined): bigint {
  if (text === undefined) return NO_INTEGER
  if (!/^[+-]?\d{1,40}$/.test(text)) throw corrupt(`"${shorten(text, 40)}" is no integer`)
  const value = BigInt(text)
  if (value <= NO_INTEGER || value >= -NO_INTEGER) throw unsupported(`an integer as large as ${value}`)
  return value
}

/**
 * Reads a real as Fortran does: the E may be left out, and with no point the last `decimals` digits are the
 * fraction.
 */
function realOf(text: string | undefined, decimals: number): number {
  if (text === undefined || /^[+-]?nan$/i.test(text)) return Number.NaN
  if (/^[+-]?inf(inity)?$/i.test(text)) return (text[0] === '-' ? -1 : 1) * Number.POSITIVE_INFINITY
  const [, digits = '', exponent = 0] = /^([+-]?[\d.]+)(?:(?:[ED]|(?=[+-]))([+-]?\d+))?$/i.exec(text) ?? []
  const value = parseReal(`${digits}e${Number(exponent) - (digits.includes('.') ? 0 : decimals)}`)
  if (value === undefined || !Number.isFinite(value)) throw corrupt(`"${shorten(text, 40)}" is no number`)
  return value
}
