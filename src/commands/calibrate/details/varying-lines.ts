import { shorten } from '../../../base/display.js'
import { groupBy } from '../../../base/group-by.js'
import type { Rules } from '../../../compare/index.js'
import { patternsStarting } from '../line-pattern.js'
import type { OutputProblem } from '../problems.js'
import type { TokenRow, TokenRows } from './row.js'

/** Names each kind of line that some runs print more often than others, as happens when a word varies. */
export function varyingLines(runs: readonly TokenRows[]): OutputProblem[] {
  const examples = new Map(
    runs.toReversed().flatMap(({ byKind }) => [...byKind].map(([kind, [row]]) => [kind, row as TokenRow])),
  )
  const countsOf = ({ kind }: TokenRow): number[] => runs.map(({ counts }) => counts.get(kind) ?? 0)
  const varying = [...examples.values()].filter((row) => new Set(countsOf(row)).size > 1)
  return groupBy(varying, ({ field, text }) => field ?? /\p{L}+/u.exec(text)?.[0]).map(
    ([row, ...others]): OutputProblem => {
      const counts = countsOf(row)
      const [least, most] = [Math.min(...counts), Math.max(...counts)]
      const often =
        least === 0 ? 'is printed in only some of the runs' : `is printed between ${least} and ${most} times`
      const message = others[0]
        ? `${quoted(row)} in one run is ${quoted(others[0])} in another`
        : `${quoted(row)} ${often}`
      return { kind: 'unstable', message, toSkip: ruleToSkip(row, others) }
    },
  )
}

function quoted({ text }: TokenRow): string {
  return `"${shorten(text.trim(), 80)}"`
}

function ruleToSkip({ field, gaps: [lead = ''] }: TokenRow, others: readonly TokenRow[]): Rules | undefined {
  if (field !== undefined) return { fields: { [field]: 'ignore' } }
  const words = lead.split(/(?<=[\s:=/])/)
  const starts = words.map((_, count) => words.slice(0, words.length - count).join(''))
  const shared = starts.find((start) => others.every(({ text }) => text.startsWith(start)))
  const [match] = shared && /\p{L}/u.test(shared) ? patternsStarting(shared) : []
  return match === undefined ? undefined : { sections: [{ match, ignore: true }] }
}
