import { expect, test } from 'vitest'
import { cellOf, indicesIn, outlineOf, valueAtLevel } from '../../../src/report/html/page/heat-map-cells.ts'

test('every index lies in the cell that names it', () => {
  const axis = { length: 250, cells: 96 }
  for (let index = 0; index < axis.length; index++) {
    const [first, last = first] = indicesIn(axis, cellOf(axis, index)).split('–').map(Number)
    expect(index >= first && index <= last).toBe(true)
  }
})

test.each([
  [0, 1e-17, 7, '0'],
  [254, 101325, 101326.5, '101326.5'],
  [127, -1e308, 1e308, '0'],
  [254, -1e308, 1e308, '1e308'],
  [127, 2.5, 2.5, '2.5'],
])('level %i from %d to %d reads as %s', (level, low, high, text) => {
  expect(valueAtLevel(level, low, high)).toBe(text)
})

test('an outline goes round failing cells, and does not join two rows', () => {
  expect(outlineOf([true, true, false, false], 2).match(/M/g)).toHaveLength(6)
  expect(outlineOf([false, true, true, false], 2).match(/M/g)).toHaveLength(8)
})
