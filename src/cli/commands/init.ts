import type { Command } from 'commander'
import type { InitOptions } from '../../commands/init/init.js'
import { DIR_HELP } from '../suite-flags.js'

const EXAMPLES = `
It asks no questions, renames nothing and overwrites nothing.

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
    .addHelpText('after', EXAMPLES)
    .action(async (dir: string | undefined, flags: Omit<InitOptions, 'dir'>) => {
      const { runInit } = await import('../handlers/init.js')
      await runInit(dir, flags)
    })
}
