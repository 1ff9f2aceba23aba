import { symlinkSync } from 'node:fs'
import { expect, test } from 'vitest'
import { project } from '../support/project.js'

const FLAT = { 'tests/a.in': 'x\n' }
const suite = (lines) => ({
  'oracle.yml': `suites:\n  - name: t\n${lines.map((line) => `    ${line}\n`).join('')}`,
  'a.dat': '',
  'b.dat': '',
})

test.each([
  [
    'a missing folder',
    {},
    ['nowhere'],
    'Cannot use the test folder nowhere: it does not exist. Name the folder that holds the tests.',
  ],
  ['a file for a folder', FLAT, ['tests/a.in'], 'Cannot use the test folder tests/a.in: it is a file.'],
  ['no tests', { 'tests/notes.txt': '' }, ['-p', 'cat'], 'No tests found in tests.'],
  ['no tests and no program', { 'tests/notes.txt': '' }, [], 'No tests found in tests.'],
  ['no scripts', { 'tests/Scripts/README.md': '' }, [], 'No tests found in tests.'],
  ['no program', FLAT, [], 'tests: there is no program to run. Name it with --program'],
  [
    'a tolerance that is no number',
    FLAT,
    ['-p', 'cat', '--tolerance', 'tiny'],
    "'--tolerance <amount>' argument 'tiny' is invalid",
  ],
  ['a negative tolerance', FLAT, ['-p', 'cat', '--rel-tolerance', '-1'], 'must be a number of 0 or more'],
  ['an empty tolerance', FLAT, ['-p', 'cat', '--tolerance', ''], 'must be a number of 0 or more'],
  [
    'a filter that matches nothing',
    FLAT,
    ['-p', 'cat', '-f', 'a.in', '-f', 'b.in'],
    'No tests match "b.in". Did you mean "a.in"?',
  ],
  ['a shard out of range', FLAT, ['-p', 'cat', '--shard', '3/2'], 'I/N with I from 1 to N'],
  ['--force alone', FLAT, ['-p', 'cat', '--force'], 'Add --regen'],
  [
    'a misspelt key',
    suite(['command: cat', 'timout: 3']),
    [],
    'oracle.yml:4: unknown key "timout". Did you mean "timeout"?',
  ],
  [
    'a misspelt rule',
    suite(['command: cat', 'outputs:', '  stdout:', '    oracle: o', '    compare: { tolerence: 1 }']),
    [],
    'oracle.yml:7: unknown key "tolerence". Did you mean "tolerance"?',
  ],
  [
    'a bad value',
    suite(['command: cat', 'stderr: drop']),
    [],
    'oracle.yml:4: "stderr" must be "fail", "merge" or "ignore", not "drop".',
  ],
  [
    'a bad size',
    suite(['command: cat', 'max-output: lots']),
    [],
    'oracle.yml:4: "max-output" must be a number of bytes or a size',
  ],
  [
    'outputs as a list',
    suite(['command: cat', 'outputs: [stdout]']),
    [],
    'oracle.yml:4: "outputs" must be a mapping',
  ],
  [
    'a name that a mapping cannot hold',
    suite(['command: cat', 'outputs: { constructor: o }']),
    [],
    'oracle.yml:4: "outputs" must be a mapping',
  ],
  ['broken YAML', suite(['command: cat', 'inputs: *.dat']), [], /oracle\.yml(:4)?: this is not valid YAML/],
  [
    'an unquoted placeholder',
    suite(['command: cat', 'cwd: {work}']),
    [],
    'oracle.yml:4: "cwd" must be a path, not a mapping. Put quotes around a value that starts with {.',
  ],
  ['a repeated key', suite(['command: cat', 'command: ls']), [], 'oracle.yml:4: this is not valid YAML'],
  [
    'Latin-1',
    { 'oracle.yml': Buffer.from('timeout: 1\n# größe\n', 'latin1') },
    [],
    'oracle.yml:2: the encoding is not UTF-8',
  ],
  [
    'inputs that match nothing',
    suite(['command: cat', 'inputs: "*.txt"']),
    [],
    'oracle.yml:4: no tests found: "*.txt" matches no input',
  ],
  [
    'one of several inputs that is gone',
    suite(['command: cat', 'inputs: [a.dat, c.dat]']),
    [],
    'oracle.yml:4: the input c.dat is not a file',
  ],
  [
    'an empty matrix',
    suite(['command: cat', 'matrix: { n: [] }']),
    [],
    'oracle.yml:4: "n" must be a list of one value or more',
  ],
  [
    'a matrix key that is taken',
    suite(['command: cat', 'matrix: { name: [a] }']),
    [],
    '{name} is a built-in placeholder',
  ],
  ['a repeated id', suite(['command: cat', 'matrix: { n: [1, 1] }']), [], 'two tests have the id "t:n=1"'],
  ['nothing to check', suite(['inputs: "*.dat"']), [], 'it would check nothing'],
  ['{input} without inputs', suite(['command: cat {input}']), [], 'oracle.yml:3: {input} has no value'],
  [
    'a stdin file that is not there',
    suite(['command: cat', 'stdin: gone.txt']),
    [],
    'oracle.yml:4: the stdin file gone.txt does not exist',
  ],
  ['a copy that matches nothing', suite(['command: cat', 'copy: gone/*']), [], '"gone/*" matches no file'],
  [
    'an output outside the scratch folder',
    suite(['command: cat', 'outputs: { "{root}/r": o }']),
    [],
    'an old file could pass for a new one',
  ],
  [
    'an oracle in the scratch folder',
    suite(['command: cat', 'outputs: { stdout: "{work}/o" }']),
    [],
    'is in the scratch folder',
  ],
  [
    'one oracle for two inputs',
    suite(['command: cat', 'inputs: "*.dat"', 'outputs: { stdout: o }']),
    [],
    'oracle.yml:5: "t/a.dat" and "t/b.dat" would both write the oracle o.',
  ],
  [
    'one oracle for two outputs',
    suite(['command: cat', 'outputs: { stdout: o, stderr: ./o }']),
    [],
    'two outputs of "t" would both write',
  ],
  ['an output that is its own oracle', suite(['outputs: { a.dat: a.dat }']), [], 'could never differ'],
  [
    'an oracle that is the stdin',
    suite(['command: cat', 'stdin: a.dat', 'outputs: { stdout: a.dat }']),
    [],
    'both an oracle of "t" and its input',
  ],
  [
    'a glob over the project',
    suite(['command: cat', 'outputs: { "*": "." }']),
    [],
    'the place of the configuration',
  ],
  [
    'a program that no command uses',
    suite(['command: cat']),
    ['-p', './other'],
    'a program was given, but no command uses it',
  ],
])('%s is refused, and nothing is written', async (_, files, args, message) => {
  const p = project(files)
  const result = await p.run(args)
  expect(result.stderr).toMatch(message)
  expect(result.stderr).not.toMatch(/\n\s+at /)
  expect(result).toMatchObject({ status: 2, report: undefined })
  expect(p.list()).toEqual(Object.keys(files).sort())
})

test.each(['results/x.dat: ref/x.dat', 'results/*.dat: ref'])(
  'an output that is its own oracle through a link is refused: %s',
  async (output) => {
    const p = project({ ...suite([`outputs: { ${output} }`]), 'ref/x.dat': '1\n' })
    symlinkSync('ref', p.path('results'))
    expect(await p.run()).toMatchObject({ status: 2, stderr: expect.stringContaining('could never differ') })
  },
)
