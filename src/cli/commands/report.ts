import type { Command } from 'commander'
import { addFormatFlags, type FormatFlags } from '../format-flags.js'
import { addWarningFlags, type WarningFlags } from '../warning-flags.js'

const EXAMPLES = `
Examples:
  oracle-regress report shard-*.json
  oracle-regress report report.json --html report.html`

export function addReportCommand(program: Command): void {
  const command = program
    .command('report')
    .description('merge JSON reports into one verdict, or convert a report to another format')
    .argument('<files...>', 'one JSON report, or the reports of all parts of a run that --shard split')
  addFormatFlags(addWarningFlags(command))
    .addHelpText('after', EXAMPLES)
    .action(async (files: readonly string[], flags: FormatFlags & WarningFlags) => {
      const { runReport } = await import('../handlers/report.js')
      process.exitCode = await runReport(files, flags)
    })
}
