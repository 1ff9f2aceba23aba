import { constants } from 'node:os'
import type { Exit } from './launcher.js'
import { signalName } from './process-groups.js'

export const BROKEN_PIPE_MEANING = 'its reader left early, as head does; sed -n 1,10p reads to the end'

const MEANINGS: Readonly<Record<string, string>> = {
  SIGSEGV: 'segmentation fault',
  SIGABRT: 'abort',
  SIGFPE: 'arithmetic error',
  SIGBUS: 'bus error',
  SIGILL: 'illegal instruction',
  SIGKILL: 'perhaps out of memory',
  SIGPIPE: BROKEN_PIPE_MEANING,
  'exception 0xc0000005': 'access violation',
  'exception 0xc000001d': 'illegal instruction',
  'exception 0xc0000094': 'division by zero',
  'exception 0xc00000fd': 'stack overflow',
  'exception 0xc0000135': 'a DLL was not found',
  'exception 0xc0000374': 'heap corruption',
  'exception 0xc0000409': 'abort',
  'exception 0x40000015': 'abort',
  'exception 0x80000003': 'breakpoint or failed assertion',
  'exception 0xe06d7363': 'uncaught C++ exception',
  'exception 0xe0434352': 'uncaught .NET exception',
}

/** Node ends with this status when it aborts on Windows. */
const NODE_ABORTED = 134
/** The C library of MinGW ends a program with this status for any signal, and only its message on stderr tells which. */
const RAISED_ON_WINDOWS = 3
const SAYS_RAISED =
  /^Program received signal (SIG[A-Z]+)|^Assertion failed|^terminate called|abnormal program termination|terminate it in an unusual way/m

/** The signal that a program for Windows raised against itself, as abort() does. */
export function raisedSignal({ code }: Exit, stderrTail: string): string | undefined {
  const match =
    process.platform === 'win32' && code === RAISED_ON_WINDOWS ? SAYS_RAISED.exec(stderrTail) : null
  return match ? (match[1] ?? 'SIGABRT') : undefined
}

/**
 * The signal or Windows exception that ended a program. sh and bash report death by signal N as status 128 + N;
 * without them, Windows has no such statuses.
 */
export function signalOf(
  { code, signal }: Exit,
  isFromSh: boolean = process.platform !== 'win32',
): string | undefined {
  if (code === undefined) return signal
  if (code === 0) return undefined
  if (code === NODE_ABORTED) return 'SIGABRT'
  if (isFromSh && code > 128 && code < 160) return signalInStatus(code - 128)
  // When a signal ends Git's bash itself, Windows is given the signal in the second byte.
  const isShellKilled = isFromSh && code > 0 && code < 32 << 8 && code % 256 === 0
  if (isShellKilled) return signalInStatus(code >> 8)
  const exception = `exception 0x${code.toString(16)}`
  return code >>> 28 === 0xc || exception in MEANINGS ? exception : undefined
}

/** Git's bash numbers its signals as BSD does, and Node for Windows knows only a few. */
function signalInStatus(number: number): string | undefined {
  if (process.platform !== 'win32') return signalName(number)
  const names: Record<number, string> = { 6: 'SIGABRT', 10: 'SIGBUS', 13: 'SIGPIPE' }
  return names[number] ?? signalName(number) ?? `signal ${number}`
}

/** The status as a shell gives it, whether or not one stood between us and the program. */
export function statusOf({ code, signal }: Exit): number | undefined {
  const number = constants.signals[signal as NodeJS.Signals]
  return code ?? (number === undefined ? undefined : 128 + number)
}

export function describeSignal(signal: string): string {
  return signal in MEANINGS ? `${signal} (${MEANINGS[signal]})` : signal
}

/** A signal that only a fault of the program raises. Others may be sent on purpose. */
export function isProgramFault(signal: string): boolean {
  return /^SIG(SEGV|ABRT|FPE|BUS|ILL)$/.test(signal)
}
