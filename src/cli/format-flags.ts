import type { Command } from 'commander'
import { FORMATS } from '../report/formats.js'

/** A file, or `true` for a flag that always means stdout. */
export type FormatFlags = { readonly [Name in keyof typeof FORMATS]?: string | true }

export function addFormatFlags(command: Command): Command {
  for (const { flag, description } of Object.values(FORMATS)) command.option(flag, description)
  return command
}
