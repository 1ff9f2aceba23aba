import { constants } from 'node:os'
import { UsageError } from '../../base/usage-error.js'
import { signalOf } from '../../process/exit-status.js'
import type { PassThroughRun } from '../../process/pass-through/pass-through.js'
import { tailOf } from '../../process/stderr-tail.js'
import type { Observation } from './observe.js'

const NOT_EXECUTABLE = 126
const NOT_FOUND = 127
const OTHER_DESCRIPTOR = /\/(?:dev|proc\/self)\/fd\/(?![012]\b)/
const SHELL_COMPLAINT = /^\S*(?:sh|\.sh): (?:(?:line )?\d+: )?(.+): (?:command )?not found$/m
/** What a shell prints when one of its programs crashes, even where its own status is 0. */
const SHELL_REPORTS_CRASH =
  /^(?:\S*sh: (?:line \d+: )? *\d+ )?(Segmentation fault|Floating point exception|Bus error|Illegal instruction|Aborted(?= \(core))/m

export function statusOf({ exit, startError }: PassThroughRun): number {
  if (startError !== undefined) return startError === 'ENOENT' ? NOT_FOUND : NOT_EXECUTABLE
  return exit.code ?? 128 + (constants.signals[exit.signal as NodeJS.Signals] ?? 0)
}

export function refuseFailedRun({ words, call }: Observation): void {
  const status = statusOf(call)
  const lastOutput = tailOf(call.isMerged ? call.stdout : call.stderr)
  const missing = SHELL_COMPLAINT.exec(lastOutput)?.[1]
  const signal = signalOf(call.exit)
  if (call.wasCutOff) throw new UsageError('its output was not read to the end. Send it to a file.')
  const descriptor = words.find((word) => OTHER_DESCRIPTOR.test(word))
  if (descriptor)
    throw new UsageError(`${descriptor} will not be open in a test. Give the program a file, or use stdin.`)
  if (signal) throw new UsageError(`the command was killed by ${signal}, and a crash is no oracle.`)
  const crash = /(^|\/)(ba|da)?sh$/.test(words[0] ?? '')
    ? SHELL_REPORTS_CRASH.exec(lastOutput)?.[1]
    : undefined
  if (crash) throw new UsageError(`one of its programs crashed (${crash}), and a crash is no oracle.`)
  if (status === NOT_FOUND || missing) {
    const name = call.startError ? words[0] : (missing ?? 'a program')
    const script =
      /\s/.test(name ?? '') && call.startError ? " For a pipeline, use bash -o pipefail -c '...'." : ''
    throw new UsageError(`${name} was not found. Build it, or fix its path.${script}`)
  }
  if (status === NOT_EXECUTABLE) {
    throw new UsageError(`${call.startError ? words[0] : 'a program'} cannot be run. Make it executable.`)
  }
}
