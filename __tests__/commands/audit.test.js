import { readFileSync } from 'node:fs'
import Ajv from 'ajv'
import { describe, expect, test } from 'vitest'
import { auditSuite, runSuite } from '../../src/index.js'
import { project } from '../support/in-process.js'
import { ROOT } from '../support/project.js'

const LOG = 'Host: n12 with 8 cores\nstarted 17:34:01\nstep energy cpu\n1 -7.25 0.5\n2 0.002 0.75\n'
const RULES = {
  tolerance: 0.001,
  'ignore-lines': ['^Host'],
  masks: ['timestamp', 'uuid'],
  fields: { cpu: 'ignore' },
}

/** A suite with a test for each of `oracles`, which prints just what its oracle holds. */
function suiteOf(oracles, compare, keys = {}, top = {}) {
  const files = Object.entries(oracles).flatMap(([name, text]) => [
    [`in/${name}`, text],
    [`ref/${name}`, text],
  ])
  const suite = {
    inputs: 'in/*',
    command: 'cat {input}',
    outputs: { stdout: 'ref/{name}' },
    compare,
    ...keys,
  }
  return project({ ...Object.fromEntries(files), 'oracle.yml': JSON.stringify({ ...top, suites: [suite] }) })
}
const audit = (folder, options) => auditSuite({ dir: folder.dir, ...options })
const codesOf = ({ warnings }) => warnings.map(({ code }) => code)

describe('the command', () => {
  test('says what is unchecked and by which rule, and runs and writes nothing', async () => {
    const folder = suiteOf({ a: LOG }, RULES, { command: 'touch ran', stderr: 'ignore' })
    const before = folder.list()
    expect(await folder.cli(['audit', '--show'])).toMatchObject({
      status: 0,
      stderr: '',
      stdout: `ref/a
1 | ⟦Host: n12 with 8 cores⟧
2 | started ⟦17:34:01⟧
3 | step energy cpu
4 | 1 -7.25 ⟦0.5⟧
5 | 2 0.002 ⟦0.75⟧

Oracle  Values checked  A value may move by
ref/a   4 of 8          50%

Not checked
  2 values           fields: 'cpu'
  1 value in 1 line  ignore-lines: '^Host'
  1 value            masks: timestamp
  stderr is ignored (in/a)

Loosest value
  0.002 may move by 0.001 (ref/a, line 5, column energy at step = 2)

Rules that match nothing here
  masks: uuid

4 of 8 values checked in 1 oracle, no warnings
What lies between ⟦ and ⟧ is not checked.
`,
    })
    expect(folder.list()).toEqual(before)
  })

  test('exits with 1 on a warning, unless it is allowed or strict is off', async () => {
    const flat = project({ 'tests/a.in': '', 'tests/a.in.out': '0.5\n' })
    const statusWith = async (...flags) => (await flat.cli(['audit', '--tolerance', '1', ...flags])).status
    const flags = [[], ['--strict'], ['--no-strict'], ['--allow', 'wide-tolerance']]
    expect(await Promise.all(flags.map((each) => statusWith(...each)))).toEqual([1, 1, 0, 0])
    flat.write({ 'tests/oracle.yml': 'strict: false\n' })
    expect([await statusWith(), await statusWith('--strict')]).toEqual([0, 1])
  })

  test('exits with 2 on a rule that cannot apply, and still audits the other oracles', async () => {
    const { status, stdout } = await suiteOf({ a: 'e 1\n', b: 'f 2\n' }, { 'only-lines': ['^e'] }).cli([
      'audit',
    ])
    expect(status).toBe(2)
    expect(stdout).toContain('error: ref/b: "only-lines" keeps no line')
    expect(stdout).toContain('1 of 1 value checked in 1 oracle, 1 oracle not audited')
  })

  test('writes what the library gives, to the published schema', async () => {
    const folder = suiteOf({ a: LOG, b: 'no table\n' }, { ...RULES, 'rel-tolerance': 2 }).write({
      'in/c': '',
    })
    const written = JSON.parse((await folder.cli(['audit', '--show', '--json', '-'])).stdout)
    expect(written).toEqual(await auditSuite({ baseDir: folder.dir, show: true }))
    expect(written.outputs).toMatchObject([
      { test: 'in/a', oracle: 'ref/a', values: { checked: 4, unchecked: 4 } },
      { error: expect.stringContaining('cpu') },
      { missing: true },
    ])
    const closed = JSON.parse(readFileSync(`${ROOT}schemas/audit.schema.json`, 'utf8'), (_, value) =>
      value?.properties ? { ...value, additionalProperties: false } : value,
    )
    const isValid = new Ajv({ strict: false }).compile(closed)
    expect(isValid(written) || isValid.errors).toBe(true)
  })

  test('does not write its JSON over an oracle', async () => {
    const folder = suiteOf({ a: LOG }, RULES)
    expect((await folder.cli(['audit', '--json', 'ref/a'])).status).toBe(2)
    expect(folder.read('ref/a')).toBe(LOG)
  })

  test('lists the weakest of many oracles, and spells out their control characters', async () => {
    const many = Object.fromEntries(Array.from({ length: 30 }, (_, at) => [`t${at}`, '1.5\n']))
    const folder = suiteOf({ ...many, z: '\x1b[2J 1.5 17:34:01\n' }, { masks: ['timestamp'] })
    const { stdout } = await folder.cli(['audit', '--show'])
    expect(stdout).toMatch(/may move by\nref\/z .*\n(ref\/t.*\n){19}These are the weakest of 31 oracles/)
    expect(stdout).not.toContain('\x1b')
  })
})

describe('auditSuite', () => {
  test.each(['heat', 'scripts', 'text-filter/tests'])('finds no fault in the example %s', async (name) => {
    const { result, outputs, warnings } = await auditSuite({ dir: `${ROOT}examples/${name}` })
    expect([result, warnings]).toEqual(['passed', []])
    expect(outputs.length).toBeGreaterThan(2)
  })

  test('gives the tree layout the rules among its options', async () => {
    const { outputs } = await auditSuite({
      dir: `${ROOT}examples/scripts`,
      filter: '*gc*',
      relTolerance: 0.01,
    })
    expect(outputs).toMatchObject([{ as: 'numeric', loosest: { share: 0.01 } }])
  })

  test('audits each file of a glob, and binary content as a whole', async () => {
    const folder = project({
      'oracle.yml': JSON.stringify({ suites: [{ name: 'a', command: 'false', outputs: { 'out/': 'ref' } }] }),
      'ref/one.txt': '1 2\n',
      'ref/two.bin': '\0\x01',
    })
    expect((await audit(folder)).outputs).toMatchObject([
      { name: 'out/one.txt', as: 'text', values: { checked: 2 } },
      { name: 'out/two.bin', as: 'bytes' },
    ])
  })

  test('reads an oracle through its filter, unless told to start nothing', async () => {
    const folder = suiteOf({ a: '1\n2\n3\n' }, { filter: 'touch filtered; sed 1d', 'ignore-lines': ['^2'] })
    expect((await audit(folder, { runFilters: false })).outputs[0].as).toBeUndefined()
    expect(folder.exists('filtered')).toBe(false)
    expect((await audit(folder)).outputs).toMatchObject([
      { values: { checked: 1, unchecked: 1 }, notes: [expect.stringContaining('filter')] },
    ])
  })

  test('never starts a checker', async () => {
    const folder = suiteOf({ a: '1\n' }, { checker: 'touch checked; cmp {expected} {actual}' })
    expect((await audit(folder)).outputs).toMatchObject([{ as: 'checker' }])
    expect(folder.exists('checked')).toBe(false)
  })

  test('counts no value of a known failure as checked', async () => {
    const folder = suiteOf({ a: '1 2\n' }, {}, { 'known-failures': ['in/a'] })
    expect((await audit(folder, { show: true })).outputs).toMatchObject([
      { values: { checked: 0, unchecked: 2 }, marked: '⟦1 2⟧\n' },
    ])
  })

  test('notes the changes that hide no one value', async () => {
    const fields = { mode: { 'up-to-sign': true }, phase: { period: 360 } }
    expect((await audit(suiteOf({ a: 'mode phase\n1 2\n' }, { fields }))).outputs[0].notes).toEqual([
      "'mode' may change its sign as a whole",
      "'phase' may move by any multiple of 360",
    ])
  })

  test('refuses an unknown option', async () => {
    await expect(auditSuite({ tolerence: 1 })).rejects.toThrow('tolerance')
  })
})

describe.each([
  ['a run', runSuite],
  ['an audit', auditSuite],
])('the warnings of %s', (_, check) => {
  const warned = (folder, options) => check({ dir: folder.dir, ...options })
  const TWO = { a: 'Host x\n1\n', b: '2\n' }

  test('leave alone a pattern that matches in one output, also where a filter leaves that one out', async () => {
    const folder = suiteOf(TWO, { 'ignore-lines': ['^Host'] })
    for (const options of [{}, { filter: 'in/b' }, { ids: ['in/b'] }]) {
      expect((await warned(folder, options)).warnings).toEqual([])
    }
  })

  test('name once a pattern that matches in no output, binary ones among them', async () => {
    const folder = suiteOf({ ...TWO, c: '\0' }, { 'ignore-lines': ['^Host', '^Hots'] })
    expect(await warned(folder, { strict: true })).toMatchObject({
      result: 'failed',
      warnings: [
        {
          code: 'unused-pattern',
          message:
            "ignore-lines: '^Hots' matches nothing in any of 3 outputs. Correct the pattern, or remove it.",
        },
      ],
    })
  })

  test('obey the allow of a suite', async () => {
    const rules = { 'ignore-lines': ['^Hots'], 'rel-tolerance': 1 }
    const folder = suiteOf(TWO, rules, { allow: ['unused-pattern', 'wide-relative-tolerance'] })
    expect((await warned(folder)).warnings).toEqual([])
  })

  test('leave alone an allow-list for stderr, whatever its oracle is called', async () => {
    const keys = { command: 'cat {input} >&2', outputs: { stderr: 'ref/{name}' } }
    const folder = suiteOf({ a: 'Warning: old\n', b: '' }, { 'ignore-lines': ['^Warning', '^Note'] }, keys)
    expect(await warned(folder, { strict: true })).toMatchObject({ result: 'passed', warnings: [] })
  })

  test('name an oracle from the test folder', async () => {
    expect((await warned(suiteOf({ a: '0.5\n' }, { tolerance: 1 }))).warnings).toEqual([
      { code: 'wide-tolerance', message: expect.stringContaining(' of ref/a,'), tests: ['in/a'] },
    ])
  })
})

test('neither a shard nor a test in error calls a pattern unused that it could not try everywhere', async () => {
  const folder = suiteOf(
    { a: 'Host x\n1\n', b: '2\n' },
    { 'ignore-lines': ['^Host'] },
    { command: 'grep -v z {input}' },
  )
  expect((await runSuite({ dir: folder.dir, shard: '2/2' })).warnings).toEqual([])
  folder.write({ 'in/a': 'z\n' })
  expect(await runSuite({ dir: folder.dir })).toMatchObject({ counts: { error: 1 }, warnings: [] })
})

test('a run that writes an oracle warns about the new one, and not the old', async () => {
  const folder = suiteOf({ a: '0.5\n' }, { tolerance: 1 })
  folder.remove('ref/a')
  expect(codesOf(await runSuite({ dir: folder.dir, ci: false }))).toEqual(['wide-tolerance'])
  folder.write({ 'in/a': '50\n' })
  expect(codesOf(await runSuite({ dir: folder.dir, regen: true }))).toEqual([])
})

test('compare judges a pattern across all the files of two folders', async () => {
  const folder = suiteOf({ a: 'Host x\n1\n', b: '2\n' }).write({
    'rules.yml': 'ignore-lines: [^Host, ^Hots]',
  })
  const { status, stdout } = await folder.cli([
    'compare',
    'ref',
    'in',
    '--rules',
    'rules.yml',
    '--strict',
    '--json',
    '-',
  ])
  expect([status, JSON.parse(stdout).warnings]).toMatchObject([
    1,
    [{ message: expect.stringContaining('^Hots') }],
  ])
  expect(stdout).not.toMatch(/\^Host|unusedPatterns/)
})
