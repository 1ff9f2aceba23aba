import type { Command } from 'commander'
import type { AcceptOptions } from '../../engine/accept.js'
import { repeatable } from '../flag-values.js'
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
    .option('--older', 'also take what earlier runs left for tests that the last run left out')
    .addHelpText('after', EXAMPLES)
    .action(async (dir: string | undefined, flags: Omit<AcceptOptions, 'dir'>) => {
      const { runAccept } = await import('../handlers/accept.js')
      process.exitCode = await runAccept(dir, flags)
    })
}
