import { counted, visibleLine } from '../../base/display.js'
import { type Acceptance, type AcceptOptions, accept } from '../../engine/accept.js'
import { paletteFor } from '../../report/terminal/palette.js'
import { EXIT } from '../exit-codes.js'
import { print } from '../print.js'

export async function runAccept(dir: string | undefined, flags: Omit<AcceptOptions, 'dir'>): Promise<number> {
  const results = await accept({ dir, ...flags })
  print(describe(results))
  return results.some(({ outcome }) => outcome === 'refused') ? EXIT.regression : EXIT.ok
}

function describe(results: readonly Acceptance[]): string {
  if (results.length === 0) return 'Nothing to accept: no test left an output that differs from its oracle.\n'
  const palette = paletteFor(process.stdout)
  const paints = {
    accepted: palette.good,
    deleted: palette.good,
    refused: palette.bad,
    skipped: palette.quiet,
  }
  const lines = results.map(({ id, oracle, outcome, remarks }) => {
    const subject = outcome === 'skipped' ? id : (oracle ?? id)
    return `${paints[outcome](outcome.padEnd(8))} ${visibleLine([subject, ...remarks].join(': '))}`
  })
  const count = (...outcomes: Acceptance['outcome'][]): number =>
    results.filter(({ outcome }) => outcomes.includes(outcome)).length
  const refused = count('refused') > 0 ? `, ${count('refused')} refused` : ''
  // A skipped test gives the same line for each of its outputs, so repeated lines are dropped.
  return `${[...new Set(lines)].join('\n')}\n\n${counted(count('accepted', 'deleted'), 'oracle')} changed${refused}.\n`
}
