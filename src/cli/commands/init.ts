import type { Command } from 'commander'
import type { InitOptions } from '../../commands/init/init.js'
import { DIR_HELP } from '../suite-flags.js'

const EXAMPLES = `
It asks no questions, renames nothing and overwrites nothing. Given the program, it tries
the layouts that the file names suggest in a scratch copy, and keeps the one that passes.

Examples:
  oracle-regress init
  oracle-regress init tests --program ./solver --build make
  oracle-regress init cases --program './compiler --run {input}'`

export function addInitCommand(program: Command): void {
  program
    .command('init')
    .description('write oracle.yml for the tests that are there, a GitHub workflow and the lines for git')
    .argument('[dir]', DIR_HELP)
    .option('-p, --program <command>', 'the program under test; {input} in it stands for the input file')
    .option('--build <command>', "the workflow's build step (default: from the project's build files)")
    .option('--action <owner/repo>', 'the repository that holds the Action, for the workflow')
    .option('--no-try', 'go by file names alone, and do not run the program')
    .addHelpText('after', EXAMPLES)
    .action(async (dir: string | undefined, flags: Omit<InitOptions, 'dir'>) => {
      const { runInit } = await import('../handlers/init.js')
      process.exitCode = await runInit(dir, flags)
    })
}
