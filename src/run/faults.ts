import { spawnSync } from 'node:child_process'
import { formatByteSize } from '../base/byte-size.js'
import { type Content, sizeOf, sliceOf } from '../base/content.js'
import { shorten, visibleLine } from '../base/display.js'
import { type Exit, SHELL } from '../process/launcher.js'
import { signalName } from '../process/processes.js'
import type { Stop, Supervised } from '../process/supervise.js'
import type { TestCase } from '../suite/test-case.js'
import type { Fault } from './capture.js'

const TAIL_BYTES = 2000
const TAIL_LINES = 20
const WINDOWS_EXCEPTIONS_START = 0xc0000000
const NOT_FOUND =
  /^\/bin\/sh: (?:(?:line )?\d+: )?(?:exec: )?(.+): (?:not found|command not found|No such file or directory)$|^'(.+)' is not recognized as an internal/m

const SIGNAL_MEANINGS: Readonly<Record<string, string>> = {
  SIGSEGV: 'segmentation fault',
  SIGABRT: 'abort',
  SIGFPE: 'arithmetic error',
  SIGBUS: 'bus error',
  SIGILL: 'illegal instruction',
  SIGKILL: 'perhaps out of memory',
}

/** The last lines of a stream, as text. */
export function tailOf(content: Content): string {
  const size = sizeOf(content)
  const lines = sliceOf(content, Math.max(0, size - TAIL_BYTES), TAIL_BYTES)
    .toString()
    .trimEnd()
    .split(/\r?\n/)
  return lines
    .slice(size > TAIL_BYTES && lines.length > 1 ? 1 : 0)
    .slice(-TAIL_LINES)
    .join('\n')
}

/** A shell reports a child's death by signal N as exit status 128 + N. */
export function signalOf({ code, signal }: Exit): string | undefined {
  if (code === undefined) return signal
  if (process.platform !== 'win32') return code > 128 && code < 160 ? signalName(code - 128) : undefined
  return code >= WINDOWS_EXCEPTIONS_START && code < 0xd0000000
    ? `exception 0x${code.toString(16)}`
    : undefined
}

/** Why a run's output cannot be trusted, if it cannot. `said` is the end of its stderr or merged output. */
export function faultOf(test: TestCase, command: string, run: Supervised, said: string): Fault | undefined {
  const stopped = run.stop && faultOfStop(run.stop, test)
  if (stopped) return stopped
  const { code } = run.exit
  const isNamed = typeof test.exit === 'object' && code !== undefined && test.exit.includes(code)
  const signal = signalOf(run.exit)
  if (signal !== undefined && !isNamed) {
    const meaning = SIGNAL_MEANINGS[signal]
    return { kind: 'crash', message: quoting(`killed by ${signal}${meaning ? ` (${meaning})` : ''}`, said) }
  }
  const unusable = commandProblem(test, command, code, said)
  if (unusable) return { kind: 'command', message: unusable }
  if (!(isNamed || test.exit === 'any' || (test.exit === 'nonzero' && code !== 0))) {
    const expected = typeof test.exit === 'object' ? test.exit.join(' or ') : test.exit
    return { kind: 'exit-status', message: quoting(`exit status ${code}, expected ${expected}`, said) }
  }
  if (test.stderr === 'fail' && sizeOf(run.stderr) > 0) {
    return { kind: 'stderr', message: quoting('wrote to stderr', said) }
  }
  return undefined
}

export function overLimit(name: string, { maxOutput }: TestCase): Fault {
  return {
    kind: 'output-limit',
    message: `${name} passed the output limit of ${formatByteSize(maxOutput)} (max-output sets it)`,
  }
}

function faultOfStop(stop: Stop, test: TestCase): Fault | undefined {
  if (stop.reason === 'timeout') return { kind: 'timeout', message: `timed out after ${test.timeout} s` }
  if (stop.reason === 'output-limit') return overLimit(stop.stream, test)
  return stop.reason === 'environment' ? { kind: 'environment', message: stop.problem } : undefined
}

/** The shell's own complaint must never be recorded as the program's output, whatever `exit` allows. */
function commandProblem(
  { exit }: TestCase,
  command: string,
  code: number | undefined,
  said: string,
): string | undefined {
  const allows = (status: number): boolean => typeof exit === 'object' && exit.includes(status)
  // In a pipeline the status is the last program's, so a missing one shows only in what the shell said.
  const missing = NOT_FOUND.exec(said)
  if ((code === 127 || missing) && !allows(127)) {
    const name = missing?.[1] ?? missing?.[2]
    return name === undefined
      ? quoting('a program was not found (exit status 127)', said)
      : `program not found: ${visibleLine(name)} (build it, or mend its path)`
  }
  if (code === 126 && !allows(126))
    return quoting('the program cannot be run (exit status 126; is it executable?)', said)
  if (code === 2 && /syntax error/i.test(said) && process.platform !== 'win32') {
    const check = spawnSync(SHELL, ['-n', '-c', command], { encoding: 'utf8' })
    if (check.status !== 0) return quoting('the command has a syntax error', check.stderr ?? said)
  }
  return undefined
}

/** The line in which a shell announces a crash says nothing new. */
const CRASH_NOTICE =
  /^(Segmentation fault|Aborted|Killed|Terminated|Bus error|Floating.point exception|Illegal instruction)( \(core dumped\))?$/

/** Runtimes follow their message with a backtrace or a version, so the last line is not always the one. */
const COMPLAINT = /^(?!\s+at |Error termination).*(error|exception|fatal|assert)/i

function quoting(problem: string, said: string): string {
  const lines = said.split('\n').filter((text) => text.trim() !== '' && !CRASH_NOTICE.test(text))
  const line = lines.findLast((text) => COMPLAINT.test(text)) ?? lines.at(-1)
  return line === undefined ? problem : `${problem}: ${shorten(visibleLine(line.trim()), 200)}`
}
