import type { Content } from '../../base/content.js'
import { byCodeUnit } from '../../base/order.js'
import { openJsonSides } from '../../compare/json/json-sides.js'
import type { Line, LineSource } from '../../compare/lines/line.js'
import { scan, shapeOf } from '../../compare/lines/pair.js'
import { openSides } from '../../compare/lines/sides.js'
import { numericMode, textMode } from '../../compare/mode.js'
import type { CompareContext } from '../../compare/outcome.js'
import { Pace } from '../../compare/pace.js'
import type { Rules } from '../../compare/rules/rules.js'

/** Numbers this close sort as equal, so that noise in one column does not decide the order of rows. */
const SORTING_DIGITS = 4

/** The lines that a comparison under a tolerance would see. Under `unordered` they come sorted. */
export async function alignedLines(
  content: Content,
  rules: Rules,
  { name, signal }: CompareContext,
): Promise<LineSource> {
  const job = { expected: content, actual: content, rules, pace: new Pace(signal) }
  const mode = rules.as === undefined || rules.as === 'auto' ? textMode(rules, name) : rules.as
  const json = mode === 'json' ? await openJsonSides(job) : undefined
  const sides =
    json && 'expected' in json
      ? json
      : await openSides(job, mode === 'numeric' || mode === 'table' ? mode : numericMode(name))
  return rules.unordered ? sorted(sides.expected()) : sides.expected()
}

function sorted(next: LineSource): LineSource {
  const keyed: { line: Line; shape: string; values: number[] }[] = []
  for (let line = next(); line; line = next()) {
    const row = scan(line)
    const exact = Array.from({ length: row.count }, (_, index) => row.value(index))
    const rough = exact.map((value) =>
      Number.isInteger(value) ? value : Number(value.toPrecision(SORTING_DIGITS)),
    )
    keyed.push({ line, shape: shapeOf(line, row), values: [...rough, ...exact] })
  }
  keyed.sort(
    (a, b) =>
      byCodeUnit(a.shape, b.shape) ||
      (a.values.map((value, index) => value - (b.values[index] ?? 0)).find(Boolean) ?? 0),
  )
  const lines = keyed.values()
  return () => lines.next().value?.line
}
