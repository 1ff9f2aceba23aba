import { type Command, Option } from 'commander'
import { MODES } from '../../compare/index.js'
import { SHELL_NAMES } from '../../process/shell-names.js'
import { nonNegativeNumber } from '../flag-values.js'
import { addWarningFlags } from '../warning-flags.js'

const EXAMPLES = `
Exit status: 0 if the two are the same under the rules, 1 if they differ, 2 if they cannot be compared.

Examples:
  oracle-regress compare expected.dat actual.dat --rel-tolerance 1e-9
  oracle-regress compare reference/ results/ --rules rules.yml
  ./solver | oracle-regress compare expected.csv - --tolerance 1e-6`

export function addCompareCommand(program: Command): void {
  const command = program
    .command('compare')
    .description('compare two files or two folders, and explain any difference')
    .argument('<expected>', 'the oracle, or a folder of oracles')
    .argument('<actual>', 'the output, a folder of outputs, or - for standard input')
    .addOption(new Option('--as <mode>', 'how to read both sides').choices(MODES))
    .option('--tolerance <amount>', 'absolute error that a number may have', nonNegativeNumber)
    .option(
      '--rel-tolerance <fraction>',
      "error allowed as a fraction of the oracle's value",
      nonNegativeNumber,
    )
    .option('--rules <file>', 'YAML or JSON file of comparison rules; flags override it')
    .addOption(new Option('--shell <name>', 'the shell that runs a filter or checker').choices(SHELL_NAMES))
    .option('--json <file>', 'also write the result as JSON (- is stdout)')
    .option('--verbose', 'show the whole diff, and the files that are the same')
  addWarningFlags(command)
    .addHelpText('after', EXAMPLES)
    .action(async (expected, actual, flags) => {
      const { runCompare } = await import('../handlers/compare.js')
      process.exitCode = await runCompare(expected, actual, flags)
    })
}
