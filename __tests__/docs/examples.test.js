import { symlinkSync } from 'node:fs'
import { expect, test } from 'vitest'
import { works } from '../support/processes.js'
import { project, ROOT } from '../support/project.js'
import { codeBlocks, page, section, shellIn } from './pages.js'

test('the README’s example command passes with nothing installed', async () => {
  const p = project().copyExample('.', 'examples')
  symlinkSync(`${ROOT}dist`, p.path('dist'))
  const command = page('README.md').match(/^node dist\/cli\.js .*/m)[0]
  expect(await shellIn(p)(command)).toMatchObject({ status: 0, stdout: expect.stringContaining('5 passed') })
})

const LIBRARY_EXAMPLES = [
  ...page('docs/library.md').matchAll(/^```js\n(.*?)^```\n(?:\n```text\n(.*?)^```)?/gms),
]

test.each(LIBRARY_EXAMPLES.map(([, code, shown], index) => [index + 1, code, shown]))(
  'library example %i runs, and prints any output that is shown',
  async (_, code, shown) => {
    const p = project({ 'example.mjs': code }).copyExample('.', 'examples')
    const result = await shellIn(p)('node example.mjs > first.txt && node example.mjs')
    expect(result).toMatchObject({ status: 0, stderr: '', stdout: shown ?? expect.any(String) })
  },
)

test('the plume example passes, and a change of its wind is found by variable', async () => {
  const p = project().copyExample('plume')
  expect(await p.run()).toMatchObject({ status: 0, stdout: expect.stringContaining('1 passed') })
  p.write({ 'cases/breeze.json': p.read('cases/breeze.json').replace('"meander": 3', '"meander": 3.01') })
  const { status, stdout } = await p.run()
  expect(status).toBe(1)
  expect(stdout).toMatch(/^failed .*concentration\[y=\d+, x=\d+\]: expected/m)
})

test('the outputs example records each kind of output', async () => {
  const p = project({
    'oracle.yml': codeBlocks(page('docs/outputs.md'), 'yaml')[0],
    'cases/a.nml': 'n=1\n',
    flow: '#!/bin/sh\ncat "$1"; echo t,e > energy.csv; mkdir frames; echo x > frames/1.vtk\n',
  })
  expect((await p.run()).status).toBe(0)
  expect(p.list('ref')).toEqual(['a-frames/1.vtk', 'a.csv', 'a.log'])
})

function recipe(heading, files) {
  const text = section('docs/recipes.md', heading)
  const p = project({ 'oracle.yml': codeBlocks(text, 'yaml')[0] ?? '', 'cases/a.nml': '', ...files })
  return { p, text, sh: shellIn(p), scripts: codeBlocks(text, 'sh') }
}

test('the MPI recipe allows rounding, and no more', async () => {
  const { sh } = recipe('One answer on any number of MPI ranks', {
    '../bin/mpirun': '#!/bin/sh\nexport RANKS=$2; shift 2; exec "$@"\n',
    solver: '#!/bin/sh\necho "1.$ZEROS$RANKS" > "$2"\n',
  })
  expect((await sh('oracle-regress', { ZEROS: '000000000000' })).stdout).toContain('1 generated, 2 passed')
  expect((await sh('oracle-regress --regen', { ZEROS: '000' })).stdout).toContain('2 failed, 1 updated')
})

test('the batch recipe compares what is there', async () => {
  const { p, sh, scripts } = recipe('Results of a batch job', {
    'results/a.dat': '1.000000000001\n',
    'ref/a.dat': '1.0\n',
  })
  const statuses = async () => [(await sh(scripts[0])).status, (await sh('oracle-regress')).status]
  expect(await statuses()).toEqual([0, 0])
  p.write({ 'results/a.dat': '1.1\n' })
  expect(await statuses()).toEqual([1, 1])
})

test('the job array recipe gives a verdict only when every task has reported', async () => {
  const { p, sh, scripts } = recipe('A job array')
  p.copyExample('heat')
  const task = (id) => sh(scripts[0], { SLURM_ARRAY_TASK_ID: id })
  await Promise.all(['1', '2', '3'].map(task))
  expect((await sh(scripts[1])).status).toBe(2)
  await task('4')
  expect(await sh(scripts[1])).toMatchObject({ status: 0, stdout: expect.stringContaining('5 passed') })
})

const PYTHON = ['python3', '/usr/bin/python3'].find((python) =>
  works(python, '-c', 'import scipy.io, sqlite3; sqlite3.Connection.deserialize'),
)
const DATA_WRITERS = {
  SQLite: `base = sqlite3.connect(sys.argv[2]); base.execute('create table results (n, u)')
base.executemany('insert into results values (?, ?)', [(1, u), (2, 2.5)]); base.commit()`,
  MATLAB: `import scipy.io; scipy.io.savemat(sys.argv[2], {'u': [u, 2.5]}, appendmat=False)`,
}

test.runIf(PYTHON).each([
  ['SQLite', 0, 'column u'],
  ['MATLAB', 1, 'u[0, 0]'],
])('the filter for %s files allows rounding, and no more', async (kind, script, place) => {
  const { p, sh, text } = recipe('Other data formats', {
    solver: `#!/usr/bin/env ${PYTHON}\nimport os, sqlite3, sys\nu = float(os.environ['U'])\n${DATA_WRITERS[kind]}\n`,
  })
  const config = p.read('oracle.yml').replace('python3', PYTHON)
  p.write({
    'sqlite-to-csv.py': codeBlocks(text, 'python')[script],
    'oracle.yml': kind === 'SQLite' ? config : config.replace('as: table', 'as: auto'),
  })
  expect((await sh('oracle-regress', { U: '1.5' })).stdout).toContain('1 generated')
  expect((await sh('oracle-regress', { U: '1.5000000000001' })).stdout).toContain('1 passed')
  expect((await sh('oracle-regress', { U: '1.50000001' })).stdout).toContain(place)
})
