import type { Command } from 'commander'
import { DIR_HELP, filterFlag, jobsFlag, programFlag, timeoutFlag } from '../common-flags.js'
import { wholeNumberFrom } from '../flag-values.js'
import type { CalibrateFlags } from '../handlers/calibrate.js'

const DEFAULT_RUNS = 5
const EXAMPLES = `
It runs each test several times, and changes no oracle. If a result is unstable or has changed,
it names that result, proposes no rule for it, and exits with 1.

Examples:
  oracle-regress calibrate
  oracle-regress calibrate tests --program ./solver --runs 10 --write`

export function addCalibrateCommand(program: Command): void {
  program
    .command('calibrate')
    .description('find what varies between runs, and propose the narrowest rules that allow it')
    .argument('[dir]', DIR_HELP)
    .option('--write', 'add the proposed rules to oracle.yml')
    .option('--runs <n>', 'how many times to run each test', wholeNumberFrom(2), DEFAULT_RUNS)
    .option(
      '--no-slow',
      'skip the slowed runs that reveal timers; timers are then found only by their labels',
    )
    .addOption(programFlag())
    .addOption(filterFlag())
    .addOption(jobsFlag())
    .addOption(timeoutFlag())
    .addHelpText('after', EXAMPLES)
    .action(async (dir: string | undefined, flags: CalibrateFlags) => {
      const { runCalibrate } = await import('../handlers/calibrate.js')
      process.exitCode = await runCalibrate(dir, flags)
    })
}
