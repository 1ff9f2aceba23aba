import { type Command, InvalidArgumentError, Option } from 'commander'
import { BYTE_SIZE_FORM, parseByteSize } from '../base/byte-size.js'
import { readTextFile } from '../base/text-file.js'
import { UsageError } from '../base/usage-error.js'
import type { RunOptions } from '../engine/options.js'
import { SHELL_NAMES, type ShellName } from '../process/shell-names.js'
import { nonNegativeNumber, repeatable, wholeNumberFrom } from './flag-values.js'

export const DIR_HELP = 'the test folder (default: "tests", or "." where that holds oracle.yml)'

/** The flags of every command that runs tests. */
export interface SuiteFlags {
  readonly program?: string
  readonly shell?: ShellName
  readonly tolerance?: number
  readonly relTolerance?: number
  readonly filter?: readonly string[]
  readonly jobs?: number
  readonly timeout?: number
  readonly maxOutput?: number
  readonly retries?: number
  readonly ids?: string
  readonly stopOnEof?: boolean
}

export function addSuiteFlags(command: Command): Command {
  return (
    command
      .argument('[dir]', DIR_HELP)
      .option('-p, --program <command>', 'the program under test, run through the shell')
      .addOption(new Option('--shell <name>', 'the shell that runs the commands').choices(SHELL_NAMES))
      .option('--tolerance <t>', 'absolute error that a number may have', nonNegativeNumber)
      .option(
        '--rel-tolerance <r>',
        "error that a number may have, as a fraction of the oracle's",
        nonNegativeNumber,
      )
      .option('-f, --filter <glob>', 'only tests whose id matches; may be repeated', repeatable)
      .option('-j, --jobs <n>', 'tests to run at a time (default: the number of cores)', wholeNumberFrom(1))
      .option('--timeout <seconds>', 'time limit for each test; 0 for none (default: 300)', nonNegativeNumber)
      .option('--max-output <size>', 'limit for each output of a test (default: 1GiB)', byteSize)
      .option('--retries <n>', 'rerun a failing test; a pass is then marked flaky', wholeNumberFrom(0))
      // Only the Action uses these two flags.
      .addOption(new Option('--ids <file>').hideHelp())
      .addOption(new Option('--stop-on-eof').hideHelp())
  )
}

export function suiteOptions(dir: string | undefined, flags: SuiteFlags): RunOptions {
  const { program, shell, tolerance, relTolerance, filter, jobs, timeout, maxOutput, retries, ids } = flags
  return {
    dir,
    program,
    shell,
    tolerance,
    relTolerance,
    filter,
    jobs,
    timeout,
    maxOutput,
    retries,
    ids: ids === undefined ? undefined : readIds(ids),
  }
}

function readIds(path: string): string[] {
  const text = readTextFile(path)
  try {
    return JSON.parse(text)
  } catch {
    throw new UsageError(`${path} must hold a JSON list of test ids.`)
  }
}

function byteSize(text: string): number {
  const bytes = parseByteSize(text)
  if (bytes === undefined) throw new InvalidArgumentError(`It must be ${BYTE_SIZE_FORM}.`)
  return bytes
}
