import type { Line, LineSource } from '../../lines/line.js'
import { usesPeaks } from '../../rules/rule-queries.js'
import type { Rules } from '../../rules/rules.js'
import type { ScopedBound } from '../../rules/scoped-bound.js'
import { type JsonIndex, ROOT } from './json-index.js'
import { jsonLine } from './json-layout.js'
import { JsonScope } from './json-scope.js'
import { JsonVariable, jsonPlaceOf, measurePeaks } from './json-variable.js'
import { stringMasker } from './scalars.js'

interface ScalarText {
  readonly node: number
  readonly text: string
  /** Set only if the value is a number. */
  readonly bound?: ScopedBound
  readonly peak: number
}

/**
 * Presents a document as lines, so that `calibrate` can read several runs side by side. Each scalar is a line
 * that starts with its variable's name, in sorted order of keys. Under `unordered`, each record is one line.
 */
export function valueLines(index: JsonIndex, rules: Rules): { next: LineSource; general: ScopedBound } {
  const root = JsonScope.of(rules, index)
  const variables = JsonVariable.root()
  const mask = stringMasker(rules)
  if (usesPeaks(rules)) measurePeaks(index, ROOT, variables)

  function* valuesOf(node: number, scope: JsonScope, variable: JsonVariable): Generator<ScalarText, void> {
    const isHidden = scope.hides(index, node)
    if (isHidden || !index.hasChildren(node)) {
      const kind = isHidden ? 'word' : index.kind(node)
      const written = isHidden ? '<ignored>' : kind === 'string' ? mask(index.text(node)) : index.text(node)
      const name = Buffer.from(JSON.stringify(variable.path)).toString('latin1')
      yield {
        node,
        text: `${name}: ${written}`,
        bound: kind === 'number' ? scope.bound : undefined,
        peak: variable.peak,
      }
      return
    }
    for (const [position, child] of index.sortedChildren(node).entries()) {
      yield* valuesOf(child, scope.child(index, child, position), variable.child(index, child, position))
    }
  }

  function lineOf(values: readonly ScalarText[], node: number): Line {
    const line = jsonLine(values.map(({ text }) => text).join(', '), node)
    const numbers = values.filter(({ bound }) => bound)
    line.bounds = numbers.map(({ bound }) => bound)
    line.peaks = numbers.map(({ peak }) => peak)
    line.place = {
      path: () => jsonPlaceOf(index, node).path ?? '',
      record: () => jsonPlaceOf(index, node).line,
    }
    return line
  }

  function* lines(): Generator<Line, undefined> {
    for (const record of index.children(ROOT)) {
      const values = valuesOf(record, root.child(index, record, 0), variables.child(index, record, 0))
      if (rules.unordered) yield lineOf([...values], record)
      else for (const value of values) yield lineOf([value], value.node)
    }
  }
  const source = lines()
  return { next: () => source.next().value, general: root.bound }
}
