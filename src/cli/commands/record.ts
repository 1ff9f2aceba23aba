import type { Command } from 'commander'
import { shellFlag } from '../common-flags.js'
import { repeatable } from '../flag-values.js'
import type { RecordFlags } from '../handlers/record.js'

const EXAMPLES = `
The command runs as usual, with its own input, output and exit status. It is then run again in a
scratch folder, to find out which files it needs.

Examples:
  oracle-regress record -- ./solver rod.nml
  oracle-regress record --matrix OMP_NUM_THREADS=1,2,4 -- ./solver rod.nml
  sort words.txt | oracle-regress record tests --name sorted -- ./count --top 10`

export function addRecordCommand(program: Command): void {
  program
    .command('record')
    .description('run a command, and add it as a test')
    .usage('[options] [dir] -- <command...>')
    .argument('[words...]')
    .option('--name <name>', "the test's name (default: made from the command)")
    .option('--input <path>', 'a file or folder to save as an input; may be repeated', repeatable)
    .option(
      '--ignore <glob>',
      'do not check the written files that match this pattern; may be repeated',
      repeatable,
    )
    .option(
      '--env <name[=value]>',
      'an environment variable to save with the test; may be repeated',
      repeatable,
    )
    .option(
      '--matrix <name=a,b>',
      'run the test with each value of an environment variable, against the same oracle',
      repeatable,
    )
    .addOption(shellFlag('the test'))
    .option('--no-replay', 'run the command only once, and save only the files that it names or changes')
    .option('-v, --verbose', 'say what was recorded even when stderr is not a terminal')
    .addHelpText('after', EXAMPLES)
    .action(async (operands: string[], flags: RecordFlags) => {
      const { runRecord } = await import('../handlers/record.js')
      process.exitCode = await runRecord(operands, flags)
    })
}
