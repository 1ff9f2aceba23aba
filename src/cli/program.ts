import { Command } from 'commander'
import { version } from '../../package.json'
import { addAcceptCommand } from './commands/accept.js'
import { addAuditCommand } from './commands/audit.js'
import { addBisectCommand } from './commands/bisect.js'
import { addCalibrateCommand } from './commands/calibrate.js'
import { addCompareCommand } from './commands/compare.js'
import { addInitCommand } from './commands/init.js'
import { addPruneCommand } from './commands/prune.js'
import { addRecordCommand } from './commands/record.js'
import { addReportCommand } from './commands/report.js'
import { addReviewCommand } from './commands/review.js'
import { addRunCommand } from './commands/run.js'

const EXAMPLES = `
Examples:
  oracle-regress tests --program ./solver --tolerance 1e-6
  oracle-regress accept tests
  oracle-regress compare expected.dat actual.dat --rel-tolerance 1e-9
  oracle-regress run --help

Exit codes: 0 no regression, 1 regression, 2 could not run, 130 interrupted.`

/** Each command's file defines its flags, and imports its work only when it runs. */
export function createProgram(): Command {
  const program = new Command('oracle-regress')
    .description('Run a program on canned inputs and compare its output with saved oracles.')
    .version(version)
    .addHelpText('after', EXAMPLES)
    .exitOverride()
  addRunCommand(program)
  addCompareCommand(program)
  addAcceptCommand(program)
  addReviewCommand(program)
  addPruneCommand(program)
  addReportCommand(program)
  addInitCommand(program)
  addRecordCommand(program)
  addCalibrateCommand(program)
  addAuditCommand(program)
  addBisectCommand(program)
  return program
}
