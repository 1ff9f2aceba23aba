import type { Command } from 'commander'
import type { InitOptions } from '../../commands/init/init.js'

const EXAMPLES = `
It pairs inputs with expected outputs by their names, and renames or overwrites nothing. With --program,
it tries the likely pairings in a scratch copy of the project, and keeps the one that passes.

Examples:
  oracle-regress init
  oracle-regress init tests --program ./solver --build make
  oracle-regress init cases --program './compiler --run {input}'`

export function addInitCommand(program: Command): void {
  program
    .command('init')
    .description(
      'set up existing tests: write oracle.yml and a GitHub workflow, and add to .gitignore and .gitattributes',
    )
    .argument(
      '[dir]',
      'the test folder (default: as for "run", or else a folder with a usual name, such as "test")',
    )
    .option('-p, --program <command>', 'the program under test; {input} in it stands for the input file')
    .option(
      '--build <command>',
      "the command that builds the program in the workflow (default: guessed from the project's files)",
    )
    .option('--action <owner/repo>', 'the GitHub repository from which the workflow takes this Action')
    .option('--no-try', 'pair the files by their names alone, and do not run the program')
    .addHelpText('after', EXAMPLES)
    .action(async (dir: string | undefined, flags: Omit<InitOptions, 'dir'>) => {
      const { runInit } = await import('../handlers/init.js')
      process.exitCode = await runInit(dir, flags)
    })
}
