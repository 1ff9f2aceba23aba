import { expect, test } from 'vitest'
import { shellIn } from '../docs/pages.js'
import { project, ROOT } from '../support/project.js'

const TESTS = `
expect.extend({ toMatchOracle })
const x = Number(process.env.X)
const rules = { tolerance: 0.01 }
test('text', () => expect('x ' + x + '\\n').toMatchOracle('ref/a.txt', { ...rules, masks: [/x/] }))
test('bytes', () => expect(Uint8Array.of(0, x)).toMatchOracle('ref/a.bin'))
test('floats', () => expect(Float64Array.of(x)).toMatchOracle('ref/a.npy', rules))
test('JSON', () => expect({ x }).toMatchOracle('ref/a.json', rules))
test('not', () => expect((async () => expect('x').not.toMatchOracle('ref/b'))()).rejects.toThrow('.not'))
`

const MISTAKES = `
expect.extend({ toMatchOracle })
const slow = { filter: 'sleep 0.2; cat' }
test('first user', () => expect('A').toMatchOracle('shared'))
test('second user', () => expect('B').toMatchOracle('shared'))
test('plain cause', () => expect(expect('A').toMatchOracle('shared/below')).rejects.toThrow('is a file, not a folder'))
test.concurrent('slow', () => expect('same').toMatchOracle('same', slow))
test.concurrent('quick', () => {})
test('forgotten', () => void expect('new').toMatchOracle('old', { ...slow, regen: false }))
`

const RUNNERS = [
  ['Vitest', 'vitest run --globals', "import { toMatchOracle } from 'oracle-regress/matchers'"],
  // Jest would compile the library, which is linked here and so lies outside node_modules.
  ['Jest', "jest --transform '{}'", "const { toMatchOracle } = require('oracle-regress/matchers')"],
]

test.each(RUNNERS)(
  'in %s, toMatchOracle records, passes, fails and updates',
  async (runner, command, load) => {
    const p = project({ 'package.json': '{}', 'unit/a.test.js': load + TESTS })
    const shell = shellIn(p)
    const run = async (status, env, flags = '') => {
      const result = await shell(`'${ROOT}node_modules/.bin/'${command} ${flags}`, {
        NO_COLOR: '1',
        TMPDIR: p.tmp,
        ...env,
      })
      expect(result.status, result.output).toBe(status)
      return result.output
    }
    expect(await run(1, { X: '1.5', CI: 'true' })).toContain('there is no oracle')
    expect(p.exists('unit/ref/a.txt')).toBe(false)
    await run(0, { X: '1.5' })
    await run(0, { X: '1.501', CI: 'true' })

    const failure = await run(1, { X: '2.5' })
    expect(failure).toMatch(/4 failed.*1 passed/)
    expect(failure).toContain('expected 1.5, got 2.5')
    expect(failure).toContain('rerun with -u.')
    if (runner === 'Vitest') expect(failure).toMatch(/- Expected\n\+ Received\n+- x 1\.5\n\+ x 2\.5/)
    expect(p.read('unit/ref/a.txt')).toBe('x 1.5\n')

    await run(0, { X: '2.5' }, '-u')
    expect(p.read('unit/ref/a.txt')).toBe('x 2.5\n')
    expect(p.list('unit/ref')).toEqual(['a.bin', 'a.json', 'a.npy', 'a.txt'])
  },
)

test.each(RUNNERS)('in %s, a shared oracle and a forgotten await fail', async (runner, command, load) => {
  const p = project({
    'package.json': '{}',
    'a.test.js': load + MISTAKES,
    shared: '',
    same: 'same',
    old: 'old',
  })
  const flags = runner === 'Jest' ? '-u --forceExit' : '-u'
  const { status, output } = await shellIn(p)(`'${ROOT}node_modules/.bin/'${command} ${flags}`, {
    NO_COLOR: '1',
    TMPDIR: p.tmp,
  })
  expect(status, output).toBe(1)
  expect(output).toMatch(/2 failed.*4 passed/)
  expect(output).toContain('An earlier check uses this oracle too')
  expect(output).toContain('The test ended before toMatchOracle did')
  expect(p.read('shared')).toBe('A')
})
