import type { Command } from 'commander'
import { REPORT_FORMATS } from '../report/report-formats.js'

/** The file for each report format, or `true` for a flag that always prints to stdout. */
export type FormatFlags = { readonly [Name in keyof typeof REPORT_FORMATS]?: string | true }

export function addFormatFlags(command: Command): Command {
  for (const { flag, description } of Object.values(REPORT_FORMATS)) command.option(flag, description)
  return command
}
