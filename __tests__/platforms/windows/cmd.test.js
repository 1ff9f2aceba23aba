import { describe, expect, test } from 'vitest'
import { hasWindows, isRealWindows, SHOW, shown, suitesOf, windowsProject } from './machine.js'

const EXIT = { 'exit.js': 'console.log("partial"); process.exit(Number(process.argv[2]) | 0)' }
const oraclesIn = (p) => p.list().filter((name) => name.endsWith('.out'))

describe.runIf(hasWindows)('under cmd', () => {
  test('./solver starts, and /dev/null takes output', async () => {
    const p = windowsProject(
      { suites: suitesOf({ here: './solver a/b', below: 'bin/solver 2>/dev/null && ./solver c' }) },
      { 'solver.cmd': '@echo top %1\r\n', 'bin/solver.cmd': '@echo bin\r\n' },
    ).write({ 'here.out': 'top a/b\n', 'below.out': 'bin\ntop c\n' })
    expect((await p.run(['--ci'])).statuses).toEqual({ here: 'passed', below: 'passed' })
  })

  test('an args file holds the same words as under sh', async () => {
    const p = windowsProject(undefined, {
      ...SHOW,
      'tests/a.in': '',
      'tests/a.args': `--prefix '> ' "a b" c\\ d '' "it's" '{"k": 1}' 'a"&b' '%OS%' 50% \\\r\n f\\(1\\) '$x;' # note\r\n`,
    })
    const { statuses } = await p.run(['tests', '--program', 'node show.js'])
    expect([Object.values(statuses), p.read('tests/a.in.out')]).toEqual([
      ['generated'],
      shown('--prefix', '> ', 'a b', 'c d', '', "it's", '{"k": 1}', 'a"&b', '%OS%', '50%', 'f(1)', '$x;'),
    ])
  })

  test('a placeholder is one literal word, whatever quotes are around it', async () => {
    const values = ['x y\\', 'a&b|c>d', '%OS%', 'say "hi there"', '5" nail', '^(a);b!', 'é']
    const env = Object.fromEntries(values.map((value, index) => [`v${index}`, [value]]))
    const command = (before, after) =>
      `node show.js ${Object.keys(env)
        .map((key) => `${before}{${key}}${after}`)
        .join(' ')}`
    const commands = {
      bare: command('', ''),
      double: command('"', '"'),
      single: command("'", "'"),
      joined: command('"-x ', '"'),
    }
    const suites = suitesOf(commands).map((suite) => ({ ...suite, matrix: env }))
    const p = windowsProject({ suites }, SHOW)
    await p.run()
    expect(Object.keys(commands).map((name) => p.read(`${name}.out`))).toEqual([
      ...Array(3).fill(shown(...values)),
      shown(...values.map((value) => `-x ${value}`)),
    ])
  })

  test('merged streams keep their order, and brackets stay text', async () => {
    const p = windowsProject(
      { suites: suitesOf({ t: 'node both.js f(1) && node both.js g' }, { stderr: 'merge' }) },
      { 'both.js': 'console.log(1); console.error(process.argv[2]); console.log(3)' },
    )
    await p.run()
    expect(p.read('t.out')).toBe('1\nf(1)\n3\n1\ng\n3\n')
  })

  test('what cannot start, crashes or would be dropped is an error, and is never recorded', async () => {
    const cases = {
      lines: ['node exit.js 0\nnode exit.js 1', 'only the first line'],
      semicolon: ['node exit.js 0;node exit.js 1', 'what follows ";"'],
      missing: ['solver', 'program not found: solver'],
      folder: ['./build/solver.exe', 'program not found'],
      later: ['node exit.js 0 && .\\build\\solver.exe', 'program not found'],
      stage: ['solver | node exit.js 0', 'program not found: solver'],
      input: ['node exit.js 0 < absent.txt', 'cannot open absent.txt'],
      output: ['node exit.js 0 > absent/a.txt', 'cannot open absent/a.txt'],
      violation: ['node exit.js 0xc0000005', 'access violation'],
      overflow: ['node exit.js 0xc00000fd', 'stack overflow'],
      abort: ['node -e "process.abort()"', 'SIGABRT'],
      fortran: ['echo Program received signal SIGFPE: >&2 & exit 3', 'SIGFPE'],
      library: ['node exit.js 0xc0000135', 'a DLL was not found'],
    }
    const commands = Object.fromEntries(Object.entries(cases).map(([name, [command]]) => [name, command]))
    const p = windowsProject({ suites: suitesOf(commands, { stderr: 'merge', exit: 'any' }) }, EXIT)
    const { tests } = await p.run()
    for (const [name, [, cause]] of Object.entries(cases)) {
      expect.soft(tests[name], name).toMatchObject({ status: 'error', cause: expect.stringContaining(cause) })
    }
    expect(oraclesIn(p)).toEqual([])
  })

  test('status 139 is no crash', async () => {
    const p = windowsProject({ suites: suitesOf({ t: 'node exit.js 139' }, { exit: 139 }) }, EXIT)
    expect((await p.run()).statuses).toEqual({ t: 'generated' })
  })

  // Wine's cmd goes on after && whatever the status.
  test.runIf(isRealWindows)('a program that was not reached is not missing', async () => {
    const p = windowsProject({ suites: suitesOf({ t: 'node exit.js 1 && ./built' }, { exit: 1 }) }, EXIT)
    expect((await p.run()).statuses).toEqual({ t: 'generated' })
  })

  test('a status that cmd hides is warned of', async () => {
    const p = windowsProject({ suites: suitesOf({ t: 'node exit.js 1 & node exit.js 0' }) }, EXIT)
    expect((await p.run(['--strict'])).output).toContain('gives only the last')
  })

  test('filters and checkers get the same quoting and variables', async () => {
    const p = windowsProject(
      {
        env: { WORD: 'same' },
        suites: [
          {
            name: 'filter',
            command: 'echo new',
            compare: { filter: 'node ./word.js' },
            outputs: { stdout: 'a b filter.out' },
          },
          {
            name: 'checker',
            command: 'echo new',
            compare: { checker: 'node check.js "{expected}" {actual}' },
            outputs: { stdout: 'a b checker.out' },
          },
        ],
      },
      {
        'word.js': "require('fs').readFileSync(0); console.log(process.env.WORD.trim())",
        'check.js': `const texts = process.argv.slice(2).map((path) => require('fs').readFileSync(path, 'utf8').trim())
          process.exitCode = texts.join() === 'old,new' ? 0 : 1`,
        'a b filter.out': 'old\n',
        'a b checker.out': 'old\n',
      },
    )
    expect((await p.run(['--ci'])).statuses).toEqual({ filter: 'passed', checker: 'passed' })
  })

  test('a program that does not end is timed out', async () => {
    const p = windowsProject(
      { suites: suitesOf({ t: 'node wait.js' }, { timeout: 3, stderr: 'merge' }) },
      { 'wait.js': "require('fs').writeFileSync('pid', String(process.pid)); setTimeout(Date, 60_000)" },
    )
    expect((await p.run()).tests.t).toMatchObject({ status: 'error', error: 'timeout' })
    // Wine's taskkill cannot end a tree of processes.
    if (isRealWindows) expect(() => process.kill(Number(p.read('pid')), 0)).toThrow('ESRCH')
  })
})
