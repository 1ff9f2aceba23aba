import { expect, test } from 'vitest'
import { configured } from '../support/config.js'
import { project } from '../support/project.js'

test('an oracle whose test is gone is reported on a full run only', async () => {
  const p = project({
    'tests/a.in': '',
    'tests/a.in.out': '',
    'tests/a.in.darwin.out': '',
    'tests/x/gone.in.out': '',
    'tests/notes.out': '',
  })
  const full = await p.run(['-p', 'cat'])
  expect([full.status, full.report.orphans]).toEqual([0, ['x/gone.in.out']])
  expect(full.stdout).toContain('orphan: tests/x/gone.in.out has no test')
  expect((await p.run(['-p', 'cat', '-f', 'a.in'])).report.orphans).toEqual([])
})

test('only files shaped like this suite’s oracles count', async () => {
  const p = configured(
    { inputs: 'c/*.dat', matrix: { n: [1] }, command: 'echo x', outputs: { stdout: 'ref/h{n}_{name}' } },
    { 'c/a.dat': '', 'ref/h1_gone.dat': '', 'ref/h2_a.dat': '', 'ref/README.md': '', 'ref/h1_notes.txt': '' },
  )
  expect((await p.run()).report.orphans).toEqual(['ref/h1_gone.dat', 'ref/h2_a.dat'])
})

test('a path with no fixed part makes no orphans of the project’s files', async () => {
  const p = configured(
    { inputs: '*.in', command: 'echo x', outputs: { stdout: '{stem}' } },
    { 'a.in': '', 'solver.c': '' },
  )
  expect((await p.run()).report.orphans).toEqual([])
})

test('the oracle of an excluded input is not an orphan', async () => {
  const p = project({
    'tests/oracle.yml': 'program: cat\nexclude: slow.in',
    'tests/a.in': 'x',
    'tests/slow.in': '',
    'tests/slow.in.out': '',
  })
  expect((await p.run()).report).toMatchObject({ counts: { total: 1 }, orphans: [] })
})
