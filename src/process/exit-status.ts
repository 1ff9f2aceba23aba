import { constants } from 'node:os'
import type { Exit } from './launcher.js'
import { signalName } from './processes.js'

export const READER_LEFT = 'its reader left early, as head does; sed -n 1,10p reads to the end'

const MEANINGS: Readonly<Record<string, string>> = {
  SIGSEGV: 'segmentation fault',
  SIGABRT: 'abort',
  SIGFPE: 'arithmetic error',
  SIGBUS: 'bus error',
  SIGILL: 'illegal instruction',
  SIGKILL: 'perhaps out of memory',
  SIGPIPE: READER_LEFT,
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

/**
 * The signal or Windows exception that ended a program. sh and bash report death by signal N as status 128 + N;
 * without them, Windows has no such statuses.
 */
export function signalOf(
  { code, signal }: Exit,
  isFromSh: boolean = process.platform !== 'win32',
): string | undefined {
  if (code === undefined) return signal
  if (isFromSh && code > 128 && code < 160) return signalInStatus(code - 128)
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
