import { expect, test } from 'vitest'
import { isProgramFault, signalOf, statusOf } from '../../src/process/exit-status.ts'

test.each([
  [0, undefined],
  [1, undefined],
  [128, undefined],
  [129, 'SIGHUP'],
  [139, 'SIGSEGV'],
  [160, undefined],
  [255, undefined],
  [11 * 256, 'SIGSEGV'],
  [11 * 256 + 1, undefined],
  [32 * 256, undefined],
])('from sh, status %i is the signal %s', (code, signal) => {
  expect(signalOf({ code }, true)).toBe(signal)
})

test.each([
  [0, undefined],
  [134, 'SIGABRT'],
  [139, undefined],
  [11 * 256, undefined],
  [0xc0000005, 'exception 0xc0000005'],
  [0xc0000096, 'exception 0xc0000096'],
  [0xe06d7363, 'exception 0xe06d7363'],
  [0xffffffff, undefined],
])('from cmd.exe, status %i is the crash %s', (code, signal) => {
  expect(signalOf({ code }, false)).toBe(signal)
})

test('a program that a signal ends, with no shell around it, has the status that a shell would give', () => {
  const exit = { signal: 'SIGSEGV' }
  expect([signalOf(exit), statusOf(exit)]).toEqual(['SIGSEGV', 139])
})

test('a program that never ended has no status', () => {
  expect(statusOf({})).toBeUndefined()
})

test('a signal that may be sent on purpose is no fault of the program', () => {
  const signals = ['SIGSEGV', 'SIGABRT', 'SIGFPE', 'SIGBUS', 'SIGILL', 'SIGTERM', 'SIGKILL', 'SIGPIPE']
  expect(signals.filter((signal) => !isProgramFault(signal))).toEqual(['SIGTERM', 'SIGKILL', 'SIGPIPE'])
})
