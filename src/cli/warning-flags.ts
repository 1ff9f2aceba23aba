import { type Command, InvalidArgumentError } from 'commander'
import { codeForm, WARNING_CODES } from '../suite/warning-codes.js'

export interface WarningFlags {
  readonly strict?: boolean
  readonly allow?: readonly string[]
}

export function addWarningFlags(command: Command): Command {
  return command
    .option('--strict', 'fail if there is any warning')
    .option('--allow <code>', 'drop the warnings that have this code; may be repeated', addCodes)
}

function addCodes(text: string, earlier: readonly string[] = []): string[] {
  const codes = text.split(/[\s,]+/).filter(Boolean)
  const unknown = codes.find((code) => !Object.hasOwn(WARNING_CODES, code))
  if (unknown !== undefined) throw new InvalidArgumentError(`It must be ${codeForm(unknown)}.`)
  return [...earlier, ...codes]
}
