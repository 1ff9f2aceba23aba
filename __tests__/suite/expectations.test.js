import { execFileSync } from 'node:child_process'
import { describe, expect, test } from 'vitest'
import { accept } from '../../src/engine/accept.ts'
import { auditSuite, runSuite } from '../../src/index.js'
import { configured } from '../support/config.js'

const run = (p, options) => runSuite({ dir: p.dir, ci: false, ...options })
const statuses = ({ tests }) => tests.map(({ status }) => status)
const codes = ({ warnings }) => warnings.map(({ code }) => code)
const suiteOf = (outputs, more) => ({ inputs: '*.sh', command: 'sh {input}', outputs, ...more })

describe('alternatives', () => {
  const suite = suiteOf({ stdout: { oracle: 'ref/{stem}.out', alternatives: 'ref/{stem}_*.out' } })
  const files = { 'ref/a.out': 'x\ny\nz\n', 'ref/a_1.out': '1\n2\n3\n', 'ref/a_2.out': '4\n5\n6\n' }

  test('any one passes, is no orphan, and is not written even by force', async () => {
    const p = configured(suite, { ...files, 'a.sh': 'seq 4 6' })
    expect(await run(p, { regen: true, force: true })).toMatchObject({
      tests: [{ status: 'passed', outputs: [{ oracle: 'ref/a.out', alternative: 'ref/a_2.out' }] }],
      warnings: [],
    })
    expect(p.read('ref/a.out')).toBe(files['ref/a.out'])
  })

  test('a failure is explained against the nearest, and accepting it writes only the oracle', async () => {
    const p = configured(suite, { ...files, 'a.sh': 'seq 4 7' })
    const { output, report } = await p.run()
    expect(output).toMatch(/nearest +ref\/a_2.out/)
    expect(report.tests[0].outputs[0].comparison.diff).toContain(' 6\n+7')
    expect(await accept({ dir: p.dir })).toMatchObject([{ outcome: 'accepted' }])
    expect(p.list('ref').map((name) => p.read(`ref/${name}`))).toEqual([
      '4\n5\n6\n7\n',
      '1\n2\n3\n',
      '4\n5\n6\n',
    ])
  })

  test('with no oracle, an output that matches none fails and is not recorded', async () => {
    const p = configured(suite, { 'ref/a_1.out': '1\n', 'a.sh': 'echo 2' })
    expect([statuses(await run(p)), p.exists('ref/a.out')]).toEqual([['failed'], false])
  })

  test.each([
    ['its own earlier failure', { 'a.sh': 'echo 2' }],
    ["an editor's copy of an old oracle", { 'a.sh': 'echo 2', 'a.out~': '2\n', 'a.out.orig': '2\n' }],
    ['its input', { 'a.sh': 'cat a.sh' }],
    ['the oracle of another test', { 'a.sh': 'echo 2', 'ab.sh': 'echo 2', 'ab.out': '2\n' }],
    [
      'the oracle of another platform',
      { 'a.sh': 'echo 2', [`a.${process.platform === 'win32' ? 'linux' : 'win32'}.out`]: '2\n' },
    ],
  ])('a wide glob does not let a test match %s', async (_, more) => {
    const p = configured(suiteOf({ stdout: { oracle: '{stem}.out', alternatives: '{stem}*' } }), {
      'a.out': '1\n',
      ...more,
    })
    await run(p)
    const report = await run(p)
    expect([statuses(report)[0], codes(report)]).toEqual(['failed', ['unused-glob']])
  })

  test.each(['ref/{stem}_*.out', 'ref/*_1.out'])(
    '"%s" gives no test the alternative of another',
    async (alternatives) => {
      const p = configured(suiteOf({ stdout: { oracle: 'ref/{stem}.out', alternatives } }), {
        'a.sh': 'echo 2',
        'a_big.sh': 'echo 2',
        'ref/a.out': '1\n',
        'ref/a_big.out': '1\n',
        'ref/a_big_1.out': '2\n',
      })
      const report = await run(p)
      expect([statuses(report), codes(report)]).toEqual([['failed', 'passed'], []])
    },
  )

  test.each([
    ['ref/{stem}_*.out', 'ref/a_big.out', ['doubtful-alternative']],
    ['ref/{stem}_{big,small}.out', 'ref/a_big.out', []],
    ['ref/{stem}_alt*.out', 'ref/a_alt2.out', []],
    ['alt/{stem}_*.out', 'alt/a_big.out', []],
  ])('under "%s", %s gets the warnings %j', async (alternatives, file, expected) => {
    const p = configured(suiteOf({ stdout: { oracle: 'ref/{stem}.out', alternatives } }), {
      'a.sh': 'echo 2',
      'ref/a.out': '1\n',
      [file]: '2\n',
    })
    expect(codes(await run(p))).toEqual(expected)
  })

  test('a numbered one gets a warning where git remembers its test', async () => {
    const p = configured(suite, { ...files, 'a.sh': 'seq 3', 'a_1.sh': 'seq 3' })
    const git = (...args) =>
      execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@example.org', ...args], { cwd: p.dir })
    git('init', '-q')
    git('add', '.')
    git('commit', '-qm', 'Add tests')
    p.remove('a_1.sh')
    expect(await run(p, { strict: true })).toMatchObject({
      result: 'failed',
      warnings: [{ message: expect.stringContaining('a_1.out was the oracle of "t/a_1.sh"') }],
    })
  })

  test('an override may repeat a glob that only other tests have a use for', async () => {
    const p = configured(
      { ...suite, overrides: [{ match: 'b.sh', outputs: suite.outputs }] },
      { ...files, 'a.sh': 'seq 3', 'b.sh': 'echo 1' },
    )
    expect(codes(await run(p))).toEqual([])
  })

  test('they are not taken for inputs, and a new input is not taken for one', async () => {
    const p = configured(
      suiteOf({ stdout: { oracle: '{dir}/{stem}.out', alternatives: '{dir}/{stem}_*' } }, { inputs: 'c/*' }),
      { 'c/a.sh': 'echo 2', 'c/a.out': '1\n', 'c/a_1.out': '2\n', 'c/a_new.sh': 'echo 3' },
    )
    const report = await run(p)
    expect([statuses(report), codes(report)]).toEqual([['passed', 'generated'], []])
  })

  test('a command that writes one fails', async () => {
    const p = configured(suite, { ...files, 'a.sh': 'echo 9 | tee ref/a_1.out' })
    expect((await run(p)).tests[0].cause).toContain('ref/a_1.out changed while the tests ran')
  })

  test('those of a test that is gone are pruned with its oracle', async () => {
    const p = configured(suite, { ...files, 'b.sh': 'echo 1', 'ref/b.out': '', 'ref/b_1.out': '1\n' })
    await p.cli(['prune', '--yes'])
    expect(p.list('ref')).toEqual(['b.out', 'b_1.out'])
  })

  test('each is audited', async () => {
    const { outputs, tests } = await auditSuite({ dir: configured(suite, { ...files, 'a.sh': '' }).dir })
    expect(outputs.map(({ oracle }) => oracle)).toEqual(Object.keys(files))
    expect(tests[0].notes).toEqual(['a change from one alternative oracle to another passes'])
  })
})

describe('optional', () => {
  const stderr = suiteOf({ stderr: { oracle: '{stem}.err', optional: true } })
  const inWork = (name, oracle) => suiteOf({ [name]: { oracle, optional: true } }, { cwd: '{work}' })

  test('with no oracle, only an empty output passes, and nothing is recorded', async () => {
    const p = configured(stderr, {
      'a.sh': '',
      'b.sh': 'echo oh >&2',
      'c.sh': 'echo >&2',
      'd.sh': '',
      'd.err': 'oh\n',
    })
    const report = await run(p)
    expect([statuses(report), codes(report)]).toEqual([['passed', 'failed', 'failed', 'failed'], []])
    expect(report.tests[1].cause).toBe('stderr is not empty, and it has no oracle')
    expect([p.exists('a.err'), p.exists('b.err')]).toEqual([false, false])
    await run(p, { regen: true, force: true })
    expect([p.exists('a.err'), p.read('b.err')]).toEqual([false, 'oh\n'])
  })

  test('ignored lines count as nothing, and rules for content do not get in the way', async () => {
    const compare = { 'ignore-lines': ['^note'], 'only-lines': ['^energy'] }
    const p = configured(
      { ...stderr, compare },
      { 'a.sh': 'echo note >&2', 'b.sh': 'echo oh >&2', 'c.sh': '' },
    )
    expect(statuses(await run(p))).toEqual(['passed', 'failed', 'passed'])
  })

  test.each([
    ['file', inWork('log', 'ref/{stem}/log')],
    ['glob', inWork('*', 'ref/{stem}')],
  ])('a %s need not be written, unless it has an oracle', async (_, suite) => {
    const p = configured(suite, { 'a.sh': '', 'b.sh': 'echo 1 > log', 'c.sh': '', 'ref/c/log': '1\n' })
    expect(statuses(await run(p))).toEqual(['passed', 'failed', 'failed'])
    expect(await accept({ dir: p.dir })).toMatchObject([{ outcome: 'accepted' }, { outcome: 'deleted' }])
    expect([(await run(p)).result, p.list('ref')]).toEqual(['passed', ['b/log']])
  })

  test('an audit does not call its oracle missing', async () => {
    const { outputs } = await auditSuite({ dir: configured(stderr, { 'a.sh': '' }).dir })
    expect([outputs[0].mustBeEmpty, outputs[0].missing]).toEqual([true, undefined])
  })
})

describe('inline expectations', () => {
  const suite = suiteOf({ stdout: { pattern: '# expect: (.*)' } })
  const wrong = 'echo 1 # expect: 1\necho 3 # expect: 2\n'

  test('the matches are the expected lines, under the usual rules', async () => {
    const p = configured(
      { ...suite, compare: { tolerance: 1e-3 } },
      {
        'a.sh': 'echo 1.0001 # expect: 1.0\necho b # expect: b\n',
        'b.sh': wrong,
        'c.sh': '',
        'd.sh': 'echo 1',
        'e.sh': '# expect: 1\r\n',
      },
    )
    const report = await run(p)
    expect([statuses(report), codes(report)]).toEqual([
      ['passed', 'failed', 'passed', 'failed', 'failed'],
      [],
    ])
  })

  test('the input is never rewritten, and its failure files go once it passes', async () => {
    const p = configured(
      { ...suite, inputs: '*', matrix: { n: [1, 2] }, env: { N: '{n}' } },
      { 'a.sh': wrong },
    )
    const { output, statuses: byId } = await p.run(['--regen', '--force'])
    expect(Object.values(byId)).toEqual(['failed', 'failed'])
    expect(output).not.toMatch(/accept|--regen/)
    expect(await accept({ dir: p.dir })).toMatchObject([{ outcome: 'refused' }, { outcome: 'refused' }])
    expect([p.read('a.sh'), p.read('Errors/t/a.sh.n=2.stdout.bad')]).toEqual([wrong, '1\n3\n'])
    p.write({ 'a.sh': wrong.replace('2', '3') })
    expect([(await run(p)).result, p.list()]).toEqual(['passed', ['a.sh', 'oracle.yml']])
  })

  test('a failure names the line of the input', async () => {
    const { tests } = await run(configured(suite, { 'a.sh': `\n\n${wrong.replace('\n', '\n\n')}` }))
    expect(tests[0].outputs[0].comparison.first).toMatchObject({ line: 5, expected: '2', actual: '3' })
  })

  test('the ending of the input does not choose the format', async () => {
    const p = configured(
      { ...suite, inputs: '*.json', compare: { tolerance: 0.1 } },
      { 'a.json': 'echo x 1.01 # expect: x 1.00\n' },
    )
    expect(await run(p)).toMatchObject({
      result: 'passed',
      tests: [{ outputs: [{ comparison: { as: 'numeric' } }] }],
    })
  })

  test('a pattern that matches in no input gets a warning, and so does a hidden test', async () => {
    const p = configured(suite, { 'a.sh': '# expected: 1\n', '.b.sh': wrong })
    expect(codes(await run(p))).toEqual(['unused-setting', 'test-left-out'])
  })

  test('an audit counts the expected values, and not those of the input', async () => {
    const { outputs } = await auditSuite({ dir: configured(suite, { 'a.sh': wrong }).dir })
    expect(outputs).toMatchObject([{ oracle: 'a.sh', values: { checked: 2 } }])
  })
})

describe('an exit status for each test', () => {
  test.each([
    [{ file: '{stem}.code' }, { 'a.code': '3\n', 'b.code': '3', 'e.code': 'nonzero\n' }],
    [
      { pattern: '# status (\\w+)' },
      { 'a.sh': 'exit 3 # status 3', 'b.sh': '# status 3', 'e.sh': 'exit 9 # status nonzero' },
    ],
  ])('%j, and 0 where it is absent', async (exit, files) => {
    const p = configured(suiteOf(undefined, { exit }), {
      'a.sh': 'exit 3',
      'b.sh': '',
      'c.sh': '',
      'd.sh': 'exit 3',
      'e.sh': 'exit 9',
      ...files,
    })
    const report = await run(p)
    expect([statuses(report), codes(report)]).toEqual([['passed', 'error', 'passed', 'error', 'passed'], []])
  })

  test('its file is not taken for a test', async () => {
    const p = configured(suiteOf(undefined, { inputs: '*', exit: { file: '{stem}.code' } }), {
      'a.sh': 'exit 3',
      'a.code': '3',
    })
    expect(await run(p)).toMatchObject({ tests: [{ id: 't/a.sh', status: 'passed' }], warnings: [] })
  })

  test('a file that no test has gets a warning', async () => {
    expect(
      codes(await run(configured(suiteOf(undefined, { exit: { file: '{stem}.rc' } }), { 'a.sh': '' }))),
    ).toEqual(['unused-setting'])
  })
})

test.each([
  [{ exit: { file: '{stem}.code' } }, 'a.code: "three" is not an exit status'],
  [{ exit: {} }, 'either "file" or "pattern"'],
  [{ exit: { file: 'n' }, outputs: { stdout: 'n' } }, 'is both an oracle of "t/a.sh" and its input'],
  [{ outputs: { stdout: { optional: true } } }, 'has no "oracle"'],
  [{ outputs: { stdout: { oracle: 'x', pattern: 'y' } } }, 'cannot go with "oracle"'],
  [{ outputs: { stdout: { pattern: '(' } } }, 'must be a valid regular expression'],
  [
    { outputs: { '*.csv': { oracle: 'x', alternatives: 'y' } } },
    'is a glob, and "alternatives" is for one file',
  ],
  [{ inputs: undefined, command: 'true', outputs: { stdout: { pattern: 'y' } } }, 'a pattern needs an input'],
  [{ inputs: '*/', outputs: { stdout: { pattern: 'y' } } }, 'these inputs are folders'],
])('%j is refused', async (keys, message) => {
  const p = configured(suiteOf(undefined, keys), { 'a.sh': '', 'a.code': 'three\n', n: '0' })
  await expect(run(p)).rejects.toThrow(message)
})

test('an exit file that no test has gets a warning', async () => {
  const p = configured(suiteOf(undefined, { exit: { file: '{stem}.status' } }), {
    'a.sh': 'exit 2',
    'a.status': '2',
    'big.sh': '',
    'bgi.status': '2',
  })
  expect((await run(p)).warnings).toMatchObject([
    { message: expect.stringContaining('bgi.status is not run') },
  ])
})

test('the orphan of a matrix points to the matrix', async () => {
  const p = configured(
    { matrix: { n: [1] }, command: 'echo {n}', outputs: { stdout: 'output{n}.txt' } },
    { 'output2.txt': '2\n' },
  )
  expect((await run(p)).warnings[0].message).toContain('Add its value to "matrix"')
})

describe('a mistaken override', () => {
  const overridden = (entry) => run(configured(suiteOf(undefined, { overrides: [entry] }), { 'a.sh': '' }))

  test.each([
    [{ match: 'a.sh' }, 'sets nothing'],
    [{ match: [], exit: 1 }, 'names no test'],
    [{ match: '!a.sh', exit: 1 }, 'cannot leave tests out'],
  ])('%j gets a warning', async (entry, text) => {
    expect((await overridden(entry)).warnings).toMatchObject([{ message: expect.stringContaining(text) }])
  })

  test('is offered only the keys that it may have', async () => {
    await expect(overridden({ match: 'a.sh', tolerance: 1 })).rejects.toThrow('are match, command,')
  })
})

test('expected lines keep the bytes of an input that is not UTF-8', async () => {
  const script = (octal) => Buffer.from(`printf '\\${octal}\\n' # expect: \xe9\n`, 'latin1')
  const p = configured(suiteOf({ stdout: { pattern: '# expect: (.*)' } }), {
    'a.sh': script(351),
    'b.sh': script(350),
  })
  expect(statuses(await run(p))).toEqual(['passed', 'failed'])
})

test('a file with expected lines that the glob does not reach gets a warning', async () => {
  const p = configured(suiteOf({ stdout: { pattern: '# expect: (.*)' } }), {
    'a.sh': 'echo 1 # expect: 1',
    'sub/b.sh': 'echo 1 # expect: 2',
    'sub/helper.sh': 'true',
  })
  expect((await run(p)).warnings).toMatchObject([{ message: expect.stringContaining('sub/b.sh is not run') }])
})

test.each(['c++', '@lab', 'a(1)', 'a!b', 'a[1]', 'a|b'])(
  'an orphan is found in the folder %s',
  async (folder) => {
    const p = configured(suiteOf({ stdout: `${folder}/{stem}.out` }), {
      'a.sh': 'echo 1',
      [`${folder}/b.out`]: '',
    })
    expect((await run(p)).orphans).toEqual([`${folder}/b.out`])
  },
)
