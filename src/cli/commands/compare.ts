import { type Command, Option } from 'commander'
import { MODES } from '../../compare/index.js'
import { relToleranceFlag, shellFlag, toleranceFlag } from '../common-flags.js'
import { addWarningFlags } from '../warning-flags.js'

const EXAMPLES = `
Exit codes: 0 the same under the rules, 1 different, 2 could not be compared.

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
    .addOption(new Option('--as <mode>', 'the format in which to read both files').choices(MODES))
    .addOption(toleranceFlag())
    .addOption(relToleranceFlag())
    .option('--rules <file>', 'read comparison rules from this YAML or JSON file; flags take priority')
    .addOption(shellFlag('a filter or checker'))
    .option('--json <file>', 'also write the result as JSON; a file named - means stdout')
    .option('--verbose', 'show the whole diff, and also list the files that match')
  addWarningFlags(command)
    .addHelpText('after', EXAMPLES)
    .action(async (expected, actual, flags) => {
      const { runCompare } = await import('../handlers/compare.js')
      process.exitCode = await runCompare(expected, actual, flags)
    })
}
