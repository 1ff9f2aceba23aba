import type { Command } from 'commander'
import { nonNegativeNumber, repeatable, wholeNumberFrom } from '../flag-values.js'
import type { CalibrateFlags } from '../handlers/calibrate.js'
import { DIR_HELP } from '../suite-flags.js'

const DEFAULT_RUNS = 5
const EXAMPLES = `
It writes no oracle, and proposes no rule for a result that is unstable or has changed:
it names that result, and exits with 1.

Examples:
  oracle-regress calibrate
  oracle-regress calibrate tests --program ./solver --runs 10 --write`

export function addCalibrateCommand(program: Command): void {
  program
    .command('calibrate')
    .description('find what varies between runs, and the narrowest rules that cover it')
    .argument('[dir]', DIR_HELP)
    .option('--write', 'put the rules into oracle.yml')
    .option('--runs <n>', 'how often to run each test', wholeNumberFrom(2), DEFAULT_RUNS)
    .option('--no-slow', 'make no slowed runs, and so know timers only by their labels')
    .option('-p, --program <command>', 'the program under test, run through the shell')
    .option('-f, --filter <glob>', 'only tests whose id matches; may be repeated', repeatable)
    .option('-j, --jobs <n>', 'tests to run at a time (default: the number of cores)', wholeNumberFrom(1))
    .option('--timeout <seconds>', 'time limit for each run; 0 for none (default: 300)', nonNegativeNumber)
    .addHelpText('after', EXAMPLES)
    .action(async (dir: string | undefined, flags: CalibrateFlags) => {
      const { runCalibrate } = await import('../handlers/calibrate.js')
      process.exitCode = await runCalibrate(dir, flags)
    })
}
