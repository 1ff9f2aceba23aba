import type { Command } from 'commander'
import type { BisectFlags } from '../handlers/bisect.js'
import { addSuiteFlags } from '../suite-flags.js'

const EXAMPLES = `
It tests each commit with today's inputs and oracles, in a separate checkout. Your files stay as they are.

Examples:
  oracle-regress bisect tests --good v1.4 --build make --program ./solver
  oracle-regress bisect tests --good HEAD~50 --filter 'rod*'

Exit codes: 0 found, 1 no single commit, 2 could not run, 130 interrupted.`

export function addBisectCommand(program: Command): void {
  const command = program
    .command('bisect')
    .description('find the commit that broke the failing tests')
    .requiredOption('--good <commit>', 'a commit at which the tests passed')
    .option('--bad <commit>', 'a later commit at which they fail', 'HEAD')
    .option(
      '--build <command>',
      'the command that builds the program at each commit; a commit that does not build is skipped',
    )
  addSuiteFlags(command)
    .option('--json <file>', 'write the result as JSON; a file named - means stdout')
    .addHelpText('after', EXAMPLES)
    .action(async (dir: string | undefined, flags: BisectFlags) => {
      const { runBisect } = await import('../handlers/bisect.js')
      process.exitCode = await runBisect(dir, flags)
    })
}
