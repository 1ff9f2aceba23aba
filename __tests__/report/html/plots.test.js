import fc from 'fast-check'
import { expect, test } from 'vitest'
import { pointsOf, worstOf } from '../../../src/report/html/page/plot-points.ts'
import { errorScale, valueScale } from '../../../src/report/html/page/plot-scales.ts'

const points = (rows) =>
  pointsOf({
    lines: rows.map((_, index) => index + 1),
    expected: rows.map((row) => row[0]),
    actual: rows.map((row) => row[1]),
    bound: rows.map((row) => row[2]),
  })

test.each([
  [[0.3, 0.31, 0.01], false],
  [[0.3, 0.3101, 0.01], true],
  [[1, 1 + Number.EPSILON, 0], true],
  [[1, null, 5], true],
  [[null, null, null], false],
])('%j is beyond its bound: %s', (row, beyond) => {
  expect(points([row])[0].beyond).toBe(beyond)
})

test('the worst point is never one within its bound', () => {
  expect(
    worstOf(
      points([
        [1000, 1009, 10],
        [1, 1.5, 0.01],
        [1, 1.1, 0.01],
      ]),
    ),
  ).toBe(1)
})

test('both axes hold every point, with a few distinct labels, at any magnitude', () => {
  const value = fc.option(fc.double({ noNaN: true, noDefaultInfinity: true }))
  const bound = fc.double({ min: 0, noNaN: true, noDefaultInfinity: true })
  const property = fc.property(
    fc.array(fc.tuple(value, value, bound), { minLength: 1, maxLength: 4 }),
    (rows) => {
      const all = points(rows)
      for (const [scale, values] of [
        [valueScale(all), all.flatMap((point) => [point.expected ?? [], point.actual ?? []].flat())],
        [errorScale(all), all.flatMap((point) => [point.error, point.bound])],
      ]) {
        const [low, high] = scale.range
        expect(values.map(scale.place).filter((place) => !(place >= low && place <= high))).toEqual([])
        expect(new Set(scale.ticks.map(scale.label)).size).toBeGreaterThan(1)
        expect(scale.ticks.length).toBeLessThan(9)
      }
    },
  )
  fc.assert(property, {
    seed: 1,
    numRuns: 1000,
    examples: [[[[1e-40, 1e-40 * (1 + Number.EPSILON), 0]]], [[[0, 0, 0]]]],
  })
})
