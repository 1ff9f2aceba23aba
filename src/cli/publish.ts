import { plainCause } from '../base/system-error.js'
import { UsageError } from '../base/usage-error.js'
import type { Report } from '../report/report.js'
import { REPORT_FORMATS } from '../report/report-formats.js'
import { paletteFor } from '../report/terminal/palette.js'
import { renderTerminalSummary } from '../report/terminal/summary.js'
import { EXIT } from './exit-codes.js'
import type { FormatFlags } from './format-flags.js'
import { print } from './print.js'
import { targetsOf, writeReport } from './report-files.js'

/** Where text for people goes: stdout, unless a report has taken it. */
export function humanStream(flags: FormatFlags): NodeJS.WriteStream {
  const [first, second] = targetsOf(flags).filter(({ file }) => file === undefined)
  if (second)
    throw new UsageError(
      `--${first?.name} and --${second.name} both print to stdout. Give one of them a file.`,
    )
  return first ? process.stderr : process.stdout
}

/** Prints the summary, writes the reports that were asked for, and gives the exit code. */
export async function publish(report: Report, flags: FormatFlags): Promise<number> {
  const stream = humanStream(flags)
  print(renderTerminalSummary(report, paletteFor(stream)), stream)
  let isWhole = true
  for (const { name, file } of targetsOf(flags)) {
    const text = (await REPORT_FORMATS[name].load())(report)
    try {
      if (file === undefined) process.stdout.write(text)
      else writeReport(file, text)
    } catch (error) {
      print(`oracle-regress: ${plainCause(error)}\n`, process.stderr)
      isWhole = false
    }
  }
  const code = exitCodeOf(report)
  return code === EXIT.ok && !isWhole ? EXIT.usage : code
}

function exitCodeOf({ result, tests, problems }: Report): number {
  if (result === 'interrupted') return EXIT.interrupted
  if (problems?.length || tests.some(({ error }) => error === 'rules' || error === 'environment'))
    return EXIT.usage
  return result === 'passed' ? EXIT.ok : EXIT.regression
}

/** Writes the text of a command's --json flag to its file or to stdout. */
export function publishJson(json: string | undefined, text: string): void {
  for (const { file } of targetsOf({ json })) {
    if (file === undefined) process.stdout.write(text)
    else writeReport(file, text)
  }
}
