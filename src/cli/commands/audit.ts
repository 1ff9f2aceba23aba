import { type Command, Option } from 'commander'
import { SHELL_NAMES } from '../../process/shell-names.js'
import { nonNegativeNumber, repeatable } from '../flag-values.js'
import type { AuditFlags } from '../handlers/audit.js'
import { DIR_HELP } from '../suite-flags.js'
import { addWarningFlags } from '../warning-flags.js'

const EXAMPLES = `
It reads the oracles and the rules, runs no test, and changes nothing.
Exit status: 0, or 1 where a run with --strict would fail for a warning, or 2 where a rule cannot apply.

Examples:
  oracle-regress audit
  oracle-regress audit tests --tolerance 1e-6
  oracle-regress audit --filter 'rod*' --show`

export function addAuditCommand(program: Command): void {
  const command = program
    .command('audit')
    .description('say what the tests would not notice, without running them')
    .argument('[dir]', DIR_HELP)
    .option('-f, --filter <glob>', 'only tests whose id matches; may be repeated', repeatable)
    .option('--show', 'print each oracle with its unchecked parts marked')
    .option('--json <file>', 'also write the audit as JSON (- is stdout)')
    .option('--tolerance <t>', 'absolute error that a number may have', nonNegativeNumber)
    .option(
      '--rel-tolerance <r>',
      "error that a number may have, as a fraction of the oracle's",
      nonNegativeNumber,
    )
    .option('-p, --program <command>', 'the program under test, as given to "run"; it is not started')
    .addOption(new Option('--shell <name>', 'the shell that runs a filter').choices(SHELL_NAMES))
  addWarningFlags(command)
    .option('--no-strict', 'exit with 0 despite warnings')
    .addHelpText('after', EXAMPLES)
    .action(async (dir: string | undefined, flags: AuditFlags) => {
      const { runAudit } = await import('../handlers/audit.js')
      process.exitCode = await runAudit(dir, flags)
    })
}
