import type { Command } from 'commander'
import { counted, visibleLine } from '../../base/display.js'
import type { Acceptance, AcceptOptions } from '../../engine/accept.js'
import { paletteFor } from '../../report/terminal/palette.js'
import { EXIT } from '../exit-codes.js'
import { repeatable } from '../flag-values.js'
import { print } from '../print.js'
import { DIR_HELP } from '../suite-flags.js'

const EXAMPLES = `
Examples:
  oracle-regress accept tests --filter rod.in
  oracle-regress accept tests --from ~/Downloads/oracle-regress.zip`

export function addAcceptCommand(program: Command): void {
  program
    .command('accept')
    .description("make the last run's output, or a CI run's, the new oracles")
    .argument('[dir]', DIR_HELP)
    .option('-f, --filter <glob>', 'only tests whose id matches; may be repeated', repeatable)
    .option('--from <artifact>', "a CI run's artifact: the zip, or the folder it unpacks to")
    .addHelpText('after', EXAMPLES)
    .action(async (dir: string | undefined, flags: Omit<AcceptOptions, 'dir'>) => {
      const { accept } = await import('../../engine/accept.js')
      const results = await accept({ dir, ...flags })
      print(describe(results))
      process.exitCode = results.some(({ outcome }) => outcome === 'refused') ? EXIT.regression : EXIT.ok
    })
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
  return `${lines.join('\n')}\n\n${counted(count('accepted', 'deleted'), 'oracle')} changed${refused}.\n`
}
