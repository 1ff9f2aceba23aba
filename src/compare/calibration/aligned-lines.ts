import type { Content } from '../../base/content.js'
import { byCodeUnit } from '../../base/order.js'
import type { Line, LineSource } from '../lines/line.js'
import { lineShape, scanLine } from '../lines/line-pair.js'
import type { CompareContext } from '../outcome.js'
import type { Rules } from '../rules/rules.js'
import type { ScopedBound } from '../rules/scoped-bound.js'
import { numericLines } from './read-lines.js'

/** Numbers this close sort as equal, so that noise in one column does not decide the order of rows. */
const SORTING_DIGITS = 4

/** The lines that a comparison under a tolerance would see. Under `unordered` they come sorted. */
export async function alignedLines(
  content: Content,
  rules: Rules,
  context: CompareContext,
): Promise<{ next: LineSource; general: ScopedBound }> {
  const { next, general } = await numericLines(content, rules, context)
  return { next: rules.unordered ? sorted(next) : next, general }
}

function sorted(next: LineSource): LineSource {
  const keyed: { line: Line; shape: string; values: number[] }[] = []
  for (let line = next(); line; line = next()) {
    const row = scanLine(line)
    const exact = Array.from({ length: row.count }, (_, index) => row.value(index))
    const rough = exact.map((value) =>
      Number.isInteger(value) ? value : Number(value.toPrecision(SORTING_DIGITS)),
    )
    keyed.push({ line, shape: lineShape(line, row), values: [...rough, ...exact] })
  }
  keyed.sort(
    (a, b) =>
      byCodeUnit(a.shape, b.shape) ||
      (a.values.map((value, index) => value - (b.values[index] ?? 0)).find(Boolean) ?? 0),
  )
  const lines = keyed.values()
  return () => lines.next().value?.line
}
