import type { Command } from 'commander'
import { DIR_HELP, filterFlag, relToleranceFlag, shellFlag, toleranceFlag } from '../common-flags.js'
import type { AuditFlags } from '../handlers/audit.js'
import { addWarningFlags } from '../warning-flags.js'

const EXAMPLES = `
It reads the oracles and the rules, runs no test, and changes nothing.
Exit codes: 0 no warning, 1 a warning that would fail a run with --strict, 2 a rule cannot apply.

Examples:
  oracle-regress audit
  oracle-regress audit tests --tolerance 1e-6
  oracle-regress audit --filter 'rod*' --show`

export function addAuditCommand(program: Command): void {
  const command = program
    .command('audit')
    .description('show which changes the tests would not notice, without running them')
    .argument('[dir]', DIR_HELP)
    .addOption(filterFlag())
    .option('--show', 'print each oracle with its unchecked parts marked')
    .option('--json <file>', 'also write the audit as JSON; a file named - means stdout')
    .addOption(toleranceFlag())
    .addOption(relToleranceFlag())
    .option('-p, --program <command>', 'the program under test, as given to "run"; it is not started')
    .addOption(shellFlag('a filter'))
  addWarningFlags(command)
    .option('--no-strict', 'exit with 0 even if there are warnings')
    .addHelpText('after', EXAMPLES)
    .action(async (dir: string | undefined, flags: AuditFlags) => {
      const { runAudit } = await import('../handlers/audit.js')
      process.exitCode = await runAudit(dir, flags)
    })
}
