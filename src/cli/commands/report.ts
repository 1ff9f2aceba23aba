import type { Command } from 'commander'
import { addFormatFlags, type FormatFlags } from '../format-flags.js'

const EXAMPLES = `
Examples:
  oracle-regress report shard-*.json
  oracle-regress report report.json --html report.html`

export function addReportCommand(program: Command): void {
  const command = program
    .command('report')
    .description('merge JSON reports into one verdict, or render one in another format')
    .argument('<files...>', 'JSON reports: every shard of one run')
  addFormatFlags(command)
    .addHelpText('after', EXAMPLES)
    .action(async (files: readonly string[], flags: FormatFlags) => {
      const { readReport } = await import('../../report/read-report.js')
      const { mergeReports } = await import('../../report/merge.js')
      const { publish } = await import('../publish.js')
      process.exitCode = await publish(
        mergeReports(files.map((name) => ({ name, report: readReport(name) }))),
        flags,
      )
    })
}
