import type { Command } from 'commander'
import { DIR_HELP } from '../common-flags.js'

const EXAMPLES = `
Examples:
  oracle-regress prune tests
  oracle-regress prune tests --yes`

export function addPruneCommand(program: Command): void {
  program
    .command('prune')
    .description('list the oracles whose test is gone, and offer to delete them')
    .argument('[dir]', DIR_HELP)
    .option('-y, --yes', 'delete them without asking')
    .addHelpText('after', EXAMPLES)
    .action(async (dir: string | undefined, { yes = false }: { readonly yes?: boolean }) => {
      const { runPrune } = await import('../handlers/prune.js')
      process.exitCode = await runPrune(dir, yes)
    })
}
