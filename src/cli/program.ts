import { Command } from 'commander'
import { version } from '../../package.json'
import { addCompareCommand } from './commands/compare.js'

/** Each command's file defines its flags, and imports its work only when it runs. */
export function createProgram(): Command {
  const program = new Command('oracle-regress')
    .description('Run a program on canned inputs and compare its output with saved oracles.')
    .version(version)
    .exitOverride()
  addCompareCommand(program)
  return program
}
