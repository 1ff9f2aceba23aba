import { describe, expect, test } from 'vitest'
import { configured, project } from '../support/in-process.js'

const STDOUT = { stdout: 'out.txt' }

async function printed(suite, files, top) {
  const p = configured({ outputs: STDOUT, ...suite }, files, top)
  const result = await p.run()
  expect(result.output).toContain('1 generated')
  return p.read('out.txt')
}

describe('placeholders', () => {
  const input = { 'in/a.b.dat': 'data\n' }

  test('each has its value, and other braces stay', async () => {
    const command = `echo {input} {name} {stem} {dir} {root} {work} "$V" {other}; awk '{print}' {input}; name=own; echo \${name}`
    expect(await printed({ inputs: 'in/*', command, env: { V: '{stem}!' } }, input)).toBe(
      'in/a.b.dat a.b.dat a.b in <root> <work> a.b! {other}\ndata\nown\n',
    )
  })

  test.each([
    [{ cwd: '{dir}' }, 'a.b.dat'],
    [{ cwd: '{work}' }, '<root>/in/a.b.dat'],
    [{ cwd: '{work}', copy: '{input}' }, 'a.b.dat'],
  ])('with %j, {input} is %s', async (keys, path) => {
    expect(await printed({ inputs: 'in/*', command: 'echo {input}; cat {input}', ...keys }, input)).toBe(
      `${path}\ndata\n`,
    )
  })

  test('{args} may come from a comment in the input', async () => {
    const suite = { inputs: '*.c', args: { pattern: '// ARGS: (.*)' }, command: "printf '[%s]' {args}" }
    expect(await printed(suite, { 'a.c': '\ufeffint x;\r\n// ARGS: -O2 "a b"\r\n' })).toBe('[-O2][a b]')
  })

  test('a stdin file that a placeholder names may be absent', async () => {
    expect(await printed({ inputs: 'in/*', stdin: '{stem}.stdin', command: 'cat; echo end' }, input)).toBe(
      'end\n',
    )
  })

  test('--program fills {program}', async () => {
    const p = configured({ command: '{program} x', outputs: STDOUT }, {}, { program: 'echo default' })
    await p.run(['-p', 'echo given'])
    expect(p.read('out.txt')).toBe('given x\n')
  })

  test('mask-paths: false keeps real paths', async () => {
    expect(await printed({ command: 'echo {root}', 'mask-paths': false })).toMatch(/^\/.*project\n$/)
  })
})

test('matrix and env values keep their spelling', async () => {
  const p = project({
    'oracle.yml': `suites:
  - name: t
    matrix: { v: [3.10, 1e-3], on: [true] }
    env: { N: 010 }
    command: echo {v} {on} $N
    outputs: { stdout: "{v}.txt" }`,
  })
  expect(Object.keys((await p.run()).statuses)).toEqual(['t:v=1e-3,on=true', 't:v=3.10,on=true'])
  expect(p.read('3.10.txt')).toBe('3.10 true 010\n')
})

test('rules layer: the top, then flags, then the suite, then the output', async () => {
  const suite = (name, more, compare) => ({
    name,
    command: 'echo 1.5',
    ...more,
    outputs: { stdout: { oracle: name, compare } },
  })
  const p = configured(
    [
      suite('top', {}),
      suite('suite', { compare: { tolerance: 0.1 } }),
      suite('output', { compare: { tolerance: 0.1 } }, { tolerance: 1 }),
    ],
    { top: '1\n', suite: '1\n', output: '1\n' },
    { compare: { tolerance: 0.01 } },
  )
  expect((await p.run()).statuses).toEqual({ top: 'failed', suite: 'failed', output: 'passed' })
  expect((await p.run(['--tolerance', '9'])).statuses).toEqual({
    top: 'passed',
    suite: 'failed',
    output: 'passed',
  })
})

test('oracles, failure files and excluded files are never inputs', async () => {
  const p = configured(
    { inputs: 'c/*', exclude: 'c/skip*', command: 'cat {input}', outputs: { stdout: '{input}.out' } },
    Object.fromEntries(
      ['a', 'a.out', 'a.darwin.out', 'a.out.bad', 'a.out.diffs', 'a.out.bkp', 'skip1'].map((name) => [
        `c/${name}`,
        '',
      ]),
    ),
  )
  expect((await p.cli(['--list'])).stdout).toBe('t/c/a\n')
})

test.each([
  [0, 1, 'error'],
  [3, 3, 'passed'],
  [[1, 2], 2, 'passed'],
  [[1, 2], 0, 'error'],
  ['nonzero', 9, 'passed'],
  ['nonzero', 0, 'error'],
  ['nonzero', 127, 'error'],
  ['nonzero', 139, 'error'],
  ['any', 255, 'passed'],
  ['any', 126, 'error'],
  [139, 139, 'passed'],
])('exit: %j with status %i is %s', async (exit, code, status) => {
  expect((await configured({ command: `exit ${code}`, exit }).run()).statuses).toEqual({ t: status })
})

test.each([
  ['merge', 'a\nb\n'],
  ['ignore', 'a\n'],
])('stderr: %s', async (stderr, expected) => {
  expect(await printed({ command: 'echo a; echo b >&2', stderr })).toBe(expected)
})

test('a suite that prints but compares nothing is warned of', async () => {
  expect((await configured({ command: 'echo hello' }).run()).stdout).toContain(
    'what it printed is not compared',
  )
})

test('copy works like cp -r, and the originals stay whole', async () => {
  const suite = { cwd: '{work}', copy: ['data', 'extra/*.txt'], command: 'find . -type f | sort; rm -r data' }
  const p = configured({ ...suite, outputs: STDOUT }, { 'data/sub/x': '', 'data/.rc': '', 'extra/y.txt': '' })
  await p.run([], { env: { LC_ALL: 'C' } })
  expect(p.read('out.txt')).toBe('./data/.rc\n./data/sub/x\n./y.txt\n')
  expect(p.exists('data/sub/x')).toBe(true)
})

test('this platform’s oracle wins, and is the one regenerated', async () => {
  const own = `out.${process.platform}.txt`
  const p = configured({ command: 'echo new', outputs: STDOUT }, { 'out.txt': 'new\n', [own]: 'old\n' })
  expect((await p.run()).statuses).toEqual({ t: 'failed' })
  await p.write({ 'out.txt': 'common\n' }).run(['--regen'])
  expect([p.read('out.txt'), p.read(own)]).toEqual(['common\n', 'new\n'])
})

test('without a command, existing files are compared', async () => {
  const p = configured(
    { inputs: 'jobs/*.job', outputs: { 'results/{stem}.dat': 'ref/{stem}.dat' } },
    {
      'jobs/a.job': '',
      'jobs/b.job': '',
      'jobs/c.job': '',
      'results/a.dat': '1',
      'ref/a.dat': '1',
      'results/b.dat': '2',
      'ref/b.dat': '1',
      'ref/c.dat': '1',
    },
  )
  expect(Object.values((await p.run()).statuses)).toEqual(['passed', 'failed', 'error'])
})

describe('a glob of outputs', () => {
  const suite = {
    cwd: '{work}',
    command: 'mkdir out; for f in $FILES; do echo $f > out/$f; done',
    outputs: { 'out/*.dat': 'ref' },
  }
  const writing = (FILES) => ({ env: { FILES } })

  test('fails on a missing or an extra file, until it is regenerated', async () => {
    const p = configured(suite)
    await p.run([], writing('a.dat b.dat log.txt'))
    expect(p.list('ref')).toEqual(['a.dat', 'b.dat'])
    expect((await p.run([], writing('a.dat'))).report.tests[0]).toMatchObject({
      status: 'failed',
      cause: 'out/b.dat is missing: it is no longer written',
    })
    expect((await p.run([], writing('a.dat b.dat c.dat'))).report.tests[0]).toMatchObject({
      status: 'failed',
      cause: 'out/c.dat is an extra file, with no oracle',
    })
    expect(p.list('ref')).toEqual(['a.dat', 'b.dat', 'c.dat.bad', 'c.dat.diffs'])
    expect((await p.run(['--regen'], writing('a.dat d.dat'))).statuses).toEqual({ t: 'updated' })
    expect(p.list('ref')).toEqual(['a.dat', 'd.dat'])
  })

  test('that matches nothing is an error, and deletes no oracle', async () => {
    const p = configured(suite, { 'ref/a.dat': 'a.dat\n' })
    expect((await p.run(['--regen'], writing(''))).statuses).toEqual({ t: 'error' })
    expect(p.list('ref')).toEqual(['a.dat'])
  })
})

test.each([
  ['a mark and CRLF', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
])('oracle.yaml saved with %s reads the same', async (_, save) => {
  const p = project({
    'oracle.yaml': save(
      'suites:\n\n  - name: t\n    command: |\n      echo größe\n      echo 2\n    outputs: { stdout: o }\n',
    ),
  })
  await p.run()
  expect(p.read('o')).toBe('größe\n2\n')
})
