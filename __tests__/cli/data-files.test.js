// Binary data files through the built command.
import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { fixture } from '../compare/formats/readers.js'
import { configured } from '../support/config.js'
import { onTerminal } from './terminal.js'

/** A test for each entry, which prints the first content and has the second as its oracle. */
function printing(entries, compare = { 'rel-tolerance': 1e-9 }) {
  const files = Object.entries(entries).flatMap(([name, [output, oracle]]) => [
    [`${name}.in`, output],
    ...(oracle ? [[`${name}.dat`, oracle]] : []),
  ])
  const suite = { inputs: '*.in', command: 'cat {input}', outputs: { stdout: '{stem}.dat' }, compare }
  return configured(suite, Object.fromEntries(files))
}

const pair = (kind, name) => [fixture(kind, name), fixture(kind, 'expected')]

test('HDF5 files get their verdicts in several worker threads at once', async () => {
  const entries = Object.fromEntries(['noise', 'moved', 'cut'].map((name) => [name, pair('hdf5', name)]))
  // A regular expression sends each comparison to a thread.
  const folder = printing(entries, { 'rel-tolerance': 1e-9, masks: [{ regex: 'node\\d+' }] })
  expect((await folder.run(['--jobs', '3'])).report.tests).toMatchObject([
    { status: 'failed', cause: expect.stringContaining('the output is cut short') },
    { status: 'failed', cause: expect.stringMatching(/temperature\[.*1 of 48 values differs/) },
    { status: 'passed' },
  ])
})

test('review shows the variable that changed, and accepts its file with a word on NaN', async () => {
  const folder = printing({ a: pair('hdf5', 'nan') })
  await folder.run()
  const terminal = onTerminal(folder, ['review'])
  expect(await terminal.waitFor('\n> ')).toMatch(/variable +shape.*temperature.*NaN/s)
  terminal.type('a')
  expect((await terminal.ended()).rest).toMatch(/accepted .*holds NaN in \S*temperature/)
  expect((await folder.run()).status).toBe(0)
})

test.each([
  ['accept', ['accept']],
  ['--regen', ['run', '--regen']],
])('%s remarks on NaN and on damage in a new oracle', async (_, words) => {
  const folder = printing({
    ...{ cut: pair('netcdf4', 'cut'), fine: pair('npz', 'moved'), nan: pair('netcdf-classic', 'nan') },
    ...{ packed: pair('npy-gz', 'cut'), text: [gzipSync('1 nan\n'), gzipSync('1 2\n')] },
  })
  await folder.run()
  const { output } = await folder.cli(words)
  expect(output).toMatch(/oracle cut\.dat is cut short: .*check that the program wrote all of it/)
  expect(output).toContain('oracle packed.dat is cut short')
  expect(output).toContain('oracle nan.dat holds NaN in temperature; check')
  expect(output).toContain('oracle text.dat holds NaN; check')
  expect(output).not.toContain('oracle fine.dat')
})

test('a key that ignores no variable of any output gets a warning', async () => {
  const folder = printing(
    { a: pair('npz', 'missing'), b: pair('npy', 'noise') },
    { 'rel-tolerance': 1e-9, fields: { temperature: 'ignore', temprature: 'ignore' } },
  )
  for (const command of ['run', 'audit']) {
    const { output } = await folder.cli([command])
    expect(output).toContain("fields: 'temprature' matches nothing in any of 2 outputs")
    expect(output).not.toContain("fields: 'temperature' matches nothing")
  }
})

test('audit says that an oracle is damaged', async () => {
  const cut = fixture('npy', 'cut')
  const { output } = await printing({ a: [cut, cut] }).cli(['audit'])
  expect(output).toContain('only identical bytes pass, as the oracle is cut short')
})
