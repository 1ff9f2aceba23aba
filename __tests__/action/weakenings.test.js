import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { findWeakenings } from '../../src/action/weakened/find-weakenings.ts'
import { CHECK_INPUTS } from '../../src/action/weakened/workflow-step.ts'
import { outputKeeper, requestOutputs } from '../../src/engine/kept-outputs.ts'
import { checkOptions } from '../../src/engine/options.ts'
import { planRun } from '../../src/engine/plan.ts'
import { runPlan } from '../../src/engine/run-plan.ts'
import { withSession } from '../../src/process/session.ts'
import { project } from '../support/project.js'

const SUITE = { inputs: '*.sh', command: 'sh {input}', outputs: { stdout: '{stem}.out' } }
const config = (more) => ({ 'tests/oracle.yml': JSON.stringify({ ...SUITE, ...more }) })
const stdout = (more) => config({ outputs: { stdout: { oracle: '{stem}.out', ...more } } })
const BASE = {
  ...config(),
  'tests/a.sh': 'echo energy 1.5',
  'tests/a.out': 'energy 1.5\n',
  'tests/b.sh': 'echo mass 2 3',
  'tests/b.out': 'mass 2 3\n',
}
const BROKEN = { 'tests/a.sh': 'echo energy 9.5' }

/** Runs the suite with `changes` made, where `null` deletes a file, and gives each finding as a line. */
async function findings(changes, base = {}) {
  const before = { ...BASE, ...base }
  const only = (files, keeps) => Object.fromEntries(Object.entries(files).filter(keeps))
  const head = project(only({ ...before, ...changes }, ([, text]) => text !== null))
  const originals = project(only(before, ([path]) => path in changes))
  const dir = head.path('tests')
  const inputs = { ...Object.fromEntries(CHECK_INPUTS.map((name) => [name, ''])), 'test-dir': dir }
  const edits = { root: head.dir, paths: Object.keys(changes), originals: originals.dir }
  const progress = []
  const find = async (name, run) => {
    const task = { step: { inputs }, edits, folder: join(head.tmp, name), run }
    for await (const each of findWeakenings(task)) progress.push(each)
  }
  await find('first')
  const keptOutputs = join(head.tmp, 'kept')
  requestOutputs(keptOutputs, progress[0]?.changedTests ?? [])
  const options = checkOptions({ dir, ci: true })
  const [plan, onCapture] = [await planRun(options), outputKeeper(keptOutputs)]
  const report = await withSession((session) => runPlan(plan, session, options, { onCapture }))
  expect(report.tests.filter(({ status }) => /failed|error|missing/.test(status))).toEqual([])
  await find('second', { results: report.tests, keptOutputs })
  return progress
    .flatMap(({ found }) => found)
    .map(({ difference, ...rest }) => Object.values(rest).map(String).join(' | '))
}

const ofA = (lines) => lines.filter((line) => line.split(' | ')[1] === 'a.sh')

describe('a test that passes only under its new settings', () => {
  const differs = expect.stringMatching(/^would-fail \| a\.sh \| .*differ/)
  const unchecked = 'unchecked | a.sh | 1 | 0'
  it.each([
    [
      'tolerance | undefined | 100',
      { ...BROKEN, ...config({ compare: { tolerance: 100 } }) },
      [differs, 'unchecked | a.sh | 0 | 1'],
    ],
    [
      "ignore-lines | undefined | 'energy'",
      { ...BROKEN, ...config({ overrides: [{ match: 'a.sh', compare: { 'ignore-lines': ['energy'] } }] }) },
      [differs, unchecked],
    ],
    [
      'checker | undefined | true {expected} {actual}',
      { ...BROKEN, ...config({ compare: { checker: 'true {expected} {actual}' } }) },
      [differs],
    ],
    [
      'known-failures | undefined | listed',
      { ...BROKEN, ...config({ 'known-failures': 'a.sh' }) },
      [differs, unchecked],
    ],
    [
      'alternatives: {stem}_*.out | undefined | 1 file',
      { ...BROKEN, ...stdout({ alternatives: '{stem}_*.out' }), 'tests/a_1.out': 'energy 9.5\n' },
      [differs],
    ],
    [
      'optional | undefined | true',
      { 'tests/a.sh': 'true', 'tests/a.out': null, ...stdout({ optional: true }) },
      ['would-fail | a.sh | stdout has no oracle'],
    ],
    [
      'exit | 0 | any',
      { 'tests/a.sh': 'echo energy 1.5; exit 3', ...config({ exit: 'any' }) },
      ['would-fail | a.sh | exit status 3, expected 0'],
    ],
    [
      'stderr | fail | ignore',
      { 'tests/a.sh': 'echo energy 1.5; echo no >&2', ...config({ stderr: 'ignore' }) },
      ['would-fail | a.sh | wrote to stderr'],
    ],
    [
      'retries | 0 | 1',
      { 'tests/a.sh': 'cat seen; echo energy 1.5 > seen', 'tests/seen': '', ...config({ retries: 1 }) },
      ['would-fail | a.sh | it needed 2 attempts'],
    ],
    [
      'skip-exit | undefined | 77',
      { 'tests/a.sh': 'exit 77', ...config({ 'skip-exit': 77 }) },
      ['skipped | a.sh'],
    ],
    [
      'requires | undefined | test -d {root}/gpu',
      config({ overrides: [{ match: 'a.sh', requires: 'test -d {root}/gpu' }] }),
      ['skipped | a.sh'],
    ],
  ])('is found after %s', async (setting, changes, rest) => {
    expect(ofA(await findings(changes))).toEqual([`loosened | a.sh | ${setting}`, ...rest])
  })

  it('names the change that looked harmless, and for that test alone', async () => {
    expect(
      await findings({ 'tests/a.sh': 'echo energy 1.50', ...config({ compare: { tolerance: 0 } }) }),
    ).toEqual([differs, 'loosened | a.sh | tolerance | undefined | 0'])
  })

  it('is found when it is pointed at another oracle', async () => {
    const overrides = [{ match: 'a.sh', outputs: { stdout: 'other' } }]
    expect(
      await findings({ ...BROKEN, ...config({ overrides }) }, { 'tests/other': 'energy 9.5\n' }),
    ).toEqual([differs, 'loosened | a.sh | oracle | a.out | other'])
  })

  it('is not blamed on the rules when its oracle was edited to match', async () => {
    const changes = { ...BROKEN, 'tests/a.out': 'energy 9.5\n', ...config({ compare: { tolerance: 0.1 } }) }
    expect(ofA(await findings(changes))).toEqual(['loosened | a.sh | tolerance | undefined | 0.1'])
  })

  it('is judged through a filter that both sides have', async () => {
    const rules = (tolerance) => config({ compare: { filter: 'cat', tolerance } })
    expect(ofA(await findings({ ...BROKEN, ...rules(9) }, rules(1)))).toContainEqual(differs)
  })

  it("never has the base's own commands run", async () => {
    const witness = project()
    const touch = `touch '${witness.path('ran')}'`
    const base = config({ requires: touch, setup: touch, command: touch, compare: { filter: touch } })
    expect(ofA(await findings(config({ compare: { tolerance: 1 } }), base))).toEqual([
      'loosened | a.sh | tolerance | undefined | 1',
      `other-command | a.sh | command | ${touch} | sh {input}`,
      'not-compared | a.sh | the old rules have another filter or checker, which is not run',
    ])
    expect(witness.exists('ran')).toBe(false)
  })
})

describe('what is no longer tested', () => {
  const dropped = ['removed | b.sh | false', 'unchecked | b.sh | 2 | 0']
  it.each([
    ['a narrowed glob', config({ inputs: 'a*.sh' }), dropped],
    ['exclude', config({ exclude: 'b.sh' }), dropped],
    ['a deleted input', { 'tests/b.sh': null, 'tests/b.out': null }, ['removed | b.sh | true', dropped[1]]],
  ])('includes a test lost by %s', async (_, changes, expected) => {
    expect(await findings(changes)).toEqual(expected)
  })

  it('includes a value of the matrix', async () => {
    const matrix = (n) => config({ inputs: 'a.sh', command: 'sh {input} {n}', matrix: { n } })
    expect(await findings(matrix([1, 3]), matrix([1, 2, 3]))).toContain('removed | a.sh:n=2 | false')
  })

  it('includes an input outside the test folder', async () => {
    const base = {
      ...config({ inputs: '../cases/*.sh' }),
      'cases/a.sh': BASE['tests/a.sh'],
      'cases/b.sh': '',
    }
    expect(await findings({ 'cases/b.sh': null }, base)).toContain('removed | ../cases/b.sh | true')
  })

  it('includes a dropped output, and files that a glob no longer takes', async () => {
    const writing = (outputs) => config({ inputs: 'a.sh', cwd: '{work}', outputs })
    const base = {
      ...writing({ stdout: 'a.out', '*.dat': 'ref' }),
      'tests/a.sh': 'echo energy 1.5; echo 1 > x.dat; echo 2 3 > y.dat',
      'tests/ref/x.dat': '1\n',
      'tests/ref/y.dat': '2 3\n',
    }
    expect(await findings(writing({ 'x*.dat': 'ref' }), base)).toEqual([
      'loosened | a.sh | outputs: stdout | compared | undefined',
      'loosened | a.sh | outputs | *.dat | x*.dat',
      'unchecked | a.sh | 3 | 0',
    ])
  })

  it('includes a script that starts to skip itself, but not one that always did', async () => {
    const base = { ...config({ 'skip-exit': 77 }), 'tests/c.sh': 'exit 77' }
    expect(await findings({ 'tests/a.sh': 'exit 77' }, base)).toEqual(['skipped | a.sh'])
  })

  it('includes expected lines that leave an input', async () => {
    const inline = config({ inputs: 'a.sh', outputs: { stdout: { pattern: '# expect: (.*)' } } })
    const base = { ...inline, 'tests/a.sh': 'echo 1 # expect: 1\necho 2 # expect: 2' }
    expect(await findings({ 'tests/a.sh': 'echo 1 # expect: 1' }, base)).toEqual([
      'loosened | a.sh | expected lines | 2 | 1',
    ])
  })

  it('includes strict, allow and locked', async () => {
    const base = config({ inputs: 'a.sh', strict: true, locked: true })
    expect(await findings(config({ inputs: 'a.sh', allow: ['unused-glob'] }), base)).toEqual([
      'loosened | undefined | strict | true | false',
      'loosened | undefined | allow | undefined | unused-glob',
      'loosened | a.sh | locked | true | false',
    ])
  })
})

describe('nothing is found', () => {
  const loose = config({
    compare: { tolerance: 1, 'ignore-lines': ['^x'] },
    retries: 2,
    exit: 'any',
    requires: 'true {root}',
  })
  const moved = {
    'tests/b.sh': null,
    'tests/b.out': null,
    'tests/c.sh': BASE['tests/b.sh'],
    'tests/c.out': BASE['tests/b.out'],
  }
  it.each([
    ['in an edit of other files', { 'src/main.c': '' }, loose],
    ['in stricter rules', config({ compare: { tolerance: 0.1 }, locked: true }), loose],
    ['in a new test', { 'tests/c.sh': 'echo 1', 'tests/c.out': '1\n' }],
    ['in a renamed test', moved],
    ['in a renamed suite', { 'tests/oracle.yml': JSON.stringify({ suites: [{ name: 'new', ...SUITE }] }) }],
    ['in a longer time limit that no test needs', config({ timeout: 900 })],
  ])('%s', async (_, changes, base) => {
    expect(await findings(changes, base)).toEqual([])
  })
})

describe('a changed command', () => {
  it.each(['cat {stem}.out', 'sh {input} || true', 'bash {input}'])(
    'is listed when it is %s',
    async (command) => {
      expect(ofA(await findings(config({ command })))).toEqual([
        `other-command | a.sh | command | sh {input} | ${command}`,
      ])
    },
  )

  it.each(['sh -e {input} 20', 'sh  "{input}" 10 fast'])('is not listed when it is %s', async (command) => {
    expect(await findings(config({ command }), config({ command: 'sh {input} 10' }))).toEqual([])
  })
})
