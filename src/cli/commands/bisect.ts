import type { Command } from 'commander'
import type { BisectFlags } from '../handlers/bisect.js'
import { addSuiteFlags } from '../suite-flags.js'

const EXAMPLES = `
It works in a separate git worktree, with today's oracles and inputs.

Examples:
  oracle-regress bisect tests --good v1.4 --build make --program ./solver
  oracle-regress bisect tests --good HEAD~50 --filter 'rod*'

Exit codes: 0 found, 1 no single commit, 2 could not run, 130 interrupted.`

export function addBisectCommand(program: Command): void {
  const command = program
    .command('bisect')
    .description('find the commit that broke the failing tests')
    .requiredOption('--good <rev>', 'a commit at which the tests passed')
    .option('--bad <rev>', 'a later commit at which they fail', 'HEAD')
    .option('--build <command>', 'builds the program in a clean checkout; commits that fail it are skipped')
  addSuiteFlags(command)
    .option('--json <file>', 'write the result as JSON (- is stdout)')
    .addHelpText('after', EXAMPLES)
    .action(async (dir: string | undefined, flags: BisectFlags) => {
      const { runBisect } = await import('../handlers/bisect.js')
      process.exitCode = await runBisect(dir, flags)
    })
}
