import { expect, test } from 'vitest'
import { withExpectations } from '../../src/engine/test-result.ts'
import { runSuite } from '../../src/index.ts'
import { faultOf } from '../../src/run/faults.ts'
import { configured } from '../support/config.js'

const STDOUT = { stdout: 'ref.txt' }
const resultOf = async ({ dir }, options) => (await runSuite({ dir, ci: false, ...options })).tests[0]

test.each([
  ['stderr', { command: 'echo 1; echo careful >&2' }],
  ['timeout', { command: 'echo 1; sleep 60', timeout: 0.05 }],
  ['output-limit', { command: 'yes', 'max-output': '1KiB' }],
])('a program that ends in the error %s records no oracle, even under exit: any', async (error, suite) => {
  const folder = configured({ ...suite, exit: 'any', outputs: STDOUT })
  expect(await resultOf(folder)).toMatchObject({ status: 'error', error })
  expect(folder.exists('ref.txt')).toBe(false)
})

test('skip-exit may be a status that would otherwise mean a missing program', async () => {
  const folder = configured({ command: 'exit 127', 'skip-exit': 127, outputs: STDOUT })
  expect(await resultOf(folder)).toMatchObject({ status: 'skipped', skippedBy: 'skip-exit' })
})

test.each([
  ['crash', 'known-failure'],
  ['rules', 'error'],
  ['environment', 'error'],
])('a known failure that ends in the error %s has the status %s', (error, status) => {
  const verdict = { status: 'error', error, outputs: [] }
  expect(withExpectations({ knownFailure: true }, verdict, 1, false).status).toBe(status)
})

test.each([
  ['fails each time', 'echo 2', { 'ref.txt': '1\n' }, ['failed', undefined]],
  [
    'is recorded after a crash',
    'test -e {root}/seen || { touch {root}/seen; exit 1; }; echo 1',
    {},
    ['generated', true],
  ],
])('whether a test is flaky if it %s', async (_, command, files, expected) => {
  const { status, flaky } = await resultOf(configured({ command, retries: 1, outputs: STDOUT }, files))
  expect([status, flaky]).toEqual(expected)
})

test('output that could not be kept is an error, though the program ended well', () => {
  const run = { stop: { reason: 'environment', problem: 'the disk is full' }, exit: { code: 0 } }
  expect(faultOf({ exit: [0] }, run)).toEqual({ kind: 'environment', message: 'the disk is full' })
})
