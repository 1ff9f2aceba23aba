import { compare } from '../../src/compare/compare.ts'
import { NumberRow } from '../../src/compare/numbers/number-row.ts'
import { scanNumbers } from '../../src/compare/numbers/scanner.ts'

/** Compares two strings or buffers in memory. */
export function outcomeOf(expected, actual, rules = {}, context = {}) {
  return compare({ bytes: Buffer.from(expected) }, { bytes: Buffer.from(actual) }, rules, context)
}

export async function comparisonOf(...args) {
  return (await outcomeOf(...args)).comparison
}

export async function same(...args) {
  return (await comparisonOf(...args)).equal
}

export function lines(count, lineAt) {
  return Array.from({ length: count }, (_, index) => `${lineAt(index)}\n`).join('')
}

/** One line as the scanner divides it into text and numbers. */
export function splitLine(line) {
  const bytes = Buffer.from(`${line}\n`)
  const row = new NumberRow()
  row.reset(bytes, 0, bytes.length - 1)
  scanNumbers(row)
  const pieces = []
  for (let index = 0; index <= row.count; index++) {
    const text = bytes.toString('utf8', row.gapStart(index), row.gapEnd(index))
    if (text) pieces.push({ kind: 'text', text })
    if (index < row.count) pieces.push({ kind: 'number', text: row.written(index), value: row.value(index) })
  }
  return pieces
}
