import { type Command, InvalidArgumentError, Option } from 'commander'
import { BYTE_SIZE_FORM, parseByteSize } from '../base/byte-size.js'
import { readTextFile } from '../base/text-file.js'
import { UsageError } from '../base/usage-error.js'
import type { RunOptions } from '../engine/options.js'
import type { ShellName } from '../process/shell-names.js'
import {
  DIR_HELP,
  filterFlag,
  jobsFlag,
  programFlag,
  relToleranceFlag,
  shellFlag,
  timeoutFlag,
  toleranceFlag,
} from './common-flags.js'
import { wholeNumberFrom } from './flag-values.js'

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
      .addOption(programFlag())
      .addOption(shellFlag('the commands'))
      .addOption(toleranceFlag())
      .addOption(relToleranceFlag())
      .addOption(filterFlag())
      .addOption(jobsFlag())
      .addOption(timeoutFlag())
      .option(
        '--max-output <size>',
        'stop a test when one of its outputs grows beyond this size (default: 1GiB)',
        byteSize,
      )
      .option(
        '--retries <n>',
        'run a failing test up to this many more times; if it then passes, it is marked flaky',
        wholeNumberFrom(0),
      )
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
