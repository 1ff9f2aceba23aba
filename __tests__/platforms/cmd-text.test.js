// What cmd is given, on any platform. Wine's cmd takes much that the real one does not, so it cannot show these.
import { expect, test } from 'vitest'
import { argumentsForCmd } from '../../src/process/cmd/arguments.ts'
import { prepareForCmd } from '../../src/process/cmd/prepare.ts'
import { missingProgram, missingRedirection } from '../../src/process/cmd/start-failure.ts'
import { project } from '../support/project.js'

const folder = () => project({ 'solver.exe': '', 'findstr.exe': '', 'b.jar': '', 'bin/tool.bat': '' }).dir
const prepared = (command, cwd = folder()) => prepareForCmd({ command, cwd, env: {} }, {}).text

test.each([
  ['./solver a/b', '.\\solver a/b'],
  ['"../my build/solver" a/b', '"..\\my build\\solver" a/b'],
  [
    'bin/tool | ./solver && (call bin/tool) || build/x',
    'bin\\tool | .\\solver && (call bin\\tool) || build\\x',
  ],
  ['< in/a.txt ./solver 2>&1 >/dev/null', '< in/a.txt .\\solver 2>&1 >NUL'],
  ['./solver 2> /dev/null\n', '.\\solver 2> NUL'],
])('%j is spelt %j', (command, text) => {
  expect(prepared(command)).toBe(text)
})

test.each([
  'dir/b | findstr/i a',
  'solver "a; b" "& ./c" ^& ./d',
  'java -cp a.jar;b.jar Main',
  "solver -e 'a'",
  `for /f %i in ('dir ^| sort') do echo %i`,
])('%s is left as it is', (command) => {
  expect(prepared(command)).toBe(command)
})

test.each([
  ['solver\ncheck', 'only the first line'],
  ['solver a; check', 'what follows ";"'],
  ['solver a ;check', 'what follows ";"'],
  ['solver a;./solver b', 'what follows ";"'],
  ["solver 'a > b'", 'between single quotes'],
  ["python3 -c 'assert(0)'", 'would then not run'],
  ['./check.sh', 'as a document'],
  [`solver ${'a'.repeat(8200)}`, 'longer than cmd allows'],
])('refusal %#', (command, reason) => {
  expect(() => prepared(command)).toThrow(reason)
})

test('a network folder is refused', () => {
  expect(() => prepared('solver', '\\\\server\\share')).toThrow('drive letter')
})

test('arguments that sh would expand are refused', () => {
  expect(() => argumentsForCmd('--home "$HOME"')).toThrow('cmd cannot expand')
})

const NO_PATH = 'The system cannot find the path specified.'

test.each([
  ['absent a', true, 'Der Befehl ist falsch geschrieben', 'absent'],
  ['solver | absent', true, '', 'absent'],
  ['solver && build/absent', true, NO_PATH, 'build/absent'],
  ['absent & solver', false, "'absent' n’est pas reconnu", 'absent'],
  ['solver < absent.txt', true, '', 'absent.txt'],
  ['solver > absent/a.txt', true, '', 'absent/a.txt'],
  ['solver && built', true, 'error: expected ";"', undefined],
  ['cd bin && tool', true, NO_PATH, undefined],
  ['findstr/i a < b.jar 2>NUL >/dev/null', true, '', undefined],
  ['%TOOL% a', true, '', undefined],
])('in %j (failed: %s, said %j), %s is missing', (command, hasFailed, said, missing) => {
  const seen = [command, { cwd: folder(), env: {} }, { hasFailed, stderrTail: said }]
  expect(missingProgram(...seen) ?? missingRedirection(...seen)).toBe(missing)
})
