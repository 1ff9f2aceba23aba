import { type Command, Option } from 'commander'
import { addFormatFlags } from '../format-flags.js'
import type { RunFlags } from '../handlers/run/run.js'
import { formatFlagsIn, removeOldReports } from '../report-files.js'
import { addSuiteFlags } from '../suite-flags.js'
import { addWarningFlags } from '../warning-flags.js'

const EXAMPLES = `
Examples:
  oracle-regress tests --program ./solver --tolerance 1e-6
  oracle-regress tests --filter 'rod*' --verbose
  oracle-regress tests --regen
  oracle-regress tests --shard 2/4 --json shard-2.json`

export function addRunCommand(program: Command): void {
  const command = program
    .command('run', { isDefault: true })
    .description('run the tests (the default command)')
  addSuiteFlags(command)
    .option('--regen', 'replace each oracle that differs with the new output')
    .option('--force', 'with --regen, also replace the oracles that match')
    .option('--ci', 'fail a test that has no oracle, and do not create one (default: on a CI server)')
    .option('--no-ci', 'create missing oracles even on a CI server')
    .option('--bail', 'start no more tests after one fails')
    .option('--shard <i/n>', 'split the tests into n parts and run part i, as in 2/4')
    .option(
      '--timings <file>',
      'use this earlier JSON report to start the slowest tests first (default: the --json file)',
    )
    .option('--list', 'print the ids of the tests and run nothing')
    .addOption(
      new Option('-w, --watch', 'run the tests again whenever a file changes').conflicts(['regen', 'list']),
    )
    .option('-v, --verbose', "show each test's command, input, output and status")
    // Only the Action uses this flag.
    .addOption(new Option('--keep-outputs <folder>').hideHelp())
  addWarningFlags(command).option('--no-strict', 'do not fail on warnings, even if oracle.yml sets "strict"')
  addFormatFlags(command)
    .exitOverride((error) => {
      // A mistyped flag stops the run early, and the last run's report must not then be taken for this run's.
      if (error.exitCode !== 0) removeOldReports(formatFlagsIn(process.argv))
      throw error
    })
    .addHelpText('after', EXAMPLES)
    .action(async (dir: string | undefined, flags: RunFlags & { readonly watch?: boolean }) => {
      if (flags.watch) {
        const { watch } = await import('../handlers/watch/watch.js')
        process.exitCode = await watch(dir, flags)
        return
      }
      const { runFromFlags } = await import('../handlers/run/run.js')
      process.exitCode = await runFromFlags(dir, flags)
    })
}
