import { UsageError } from '../../base/usage-error.js'
import { signalOf, statusOf } from '../../process/exit-status.js'
import type { PassThroughRun } from '../../process/pass-through/pass-through.js'
import { tailOf } from '../../process/stderr-tail.js'
import type { Observation } from './observe.js'

const NOT_EXECUTABLE = 126
const NOT_FOUND = 127
const UNKNOWN_SIGNAL = 128
const OTHER_DESCRIPTOR = /\/(?:dev|proc\/self)\/fd\/(?![012]\b)/
const SHELL_COMPLAINT = /^\S*(?:sh|\.sh): (?:(?:line )?\d+: )?(.+): (?:command )?not found$/m
/** What a shell prints when one of its programs crashes, even where its own status is 0. */
const SHELL_REPORTS_CRASH =
  /^(?:\S*sh: (?:line \d+: )? *\d+ )?(Segmentation fault|Floating point exception|Bus error|Illegal instruction|Aborted(?= \(core))/m

export function shellStatusOf({ exit, startError }: PassThroughRun): number {
  if (startError !== undefined) return startError === 'ENOENT' ? NOT_FOUND : NOT_EXECUTABLE
  return statusOf(exit) ?? UNKNOWN_SIGNAL
}

/** Throws if the command crashed or could not start, or if its run cannot be repeated as a test. */
export function refuseFailedRun({ words, commandRun }: Observation): void {
  const status = shellStatusOf(commandRun)
  const lastOutput = tailOf(commandRun.isMerged ? commandRun.stdout : commandRun.stderr)
  const missing = SHELL_COMPLAINT.exec(lastOutput)?.[1]
  const signal = signalOf(commandRun.exit)
  if (commandRun.wasCutOff) throw new UsageError('its output was not read to the end. Send it to a file.')
  const descriptor = words.find((word) => OTHER_DESCRIPTOR.test(word))
  if (descriptor)
    throw new UsageError(`${descriptor} will not be open in a test. Give the program a file, or use stdin.`)
  if (signal) throw new UsageError(`the command was killed by ${signal}, and a crash is no oracle.`)
  const crash = /(^|\/)(ba|da)?sh$/.test(words[0] ?? '')
    ? SHELL_REPORTS_CRASH.exec(lastOutput)?.[1]
    : undefined
  if (crash) throw new UsageError(`one of its programs crashed (${crash}), and a crash is no oracle.`)
  if (status === NOT_FOUND || missing) {
    const name = commandRun.startError ? words[0] : (missing ?? 'a program')
    const script =
      /\s/.test(name ?? '') && commandRun.startError ? " For a pipeline, use bash -o pipefail -c '...'." : ''
    throw new UsageError(`${name} was not found. Build it, or fix its path.${script}`)
  }
  if (status === NOT_EXECUTABLE) {
    throw new UsageError(
      `${commandRun.startError ? words[0] : 'a program'} cannot be run. Make it executable.`,
    )
  }
}
