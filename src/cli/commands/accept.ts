import type { Command } from 'commander'
import type { AcceptOptions } from '../../engine/accept.js'
import { DIR_HELP, filterFlag } from '../common-flags.js'

const EXAMPLES = `
Examples:
  oracle-regress accept tests --filter rod.in
  oracle-regress accept tests --from ~/Downloads/oracle-regress.zip`

export function addAcceptCommand(program: Command): void {
  program
    .command('accept')
    .description('save the outputs of the last run, or of a CI run, as the new oracles')
    .argument('[dir]', DIR_HELP)
    .addOption(filterFlag())
    .option(
      '--from <artifact>',
      "take the outputs from a CI run's artifact: the zip file, or the folder that it unpacks to",
    )
    .option('--older', 'also accept the outputs of earlier runs, for tests that the last run did not include')
    .addHelpText('after', EXAMPLES)
    .action(async (dir: string | undefined, flags: Omit<AcceptOptions, 'dir'>) => {
      const { runAccept } = await import('../handlers/accept.js')
      process.exitCode = await runAccept(dir, flags)
    })
}
