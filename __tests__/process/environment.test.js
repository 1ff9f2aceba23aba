// A test sees what it would see by hand, and nothing that its shell says counts as its output.
import { describe, expect, test } from 'vitest'
import { configured } from '../support/config.js'
import { reportUnder, SYSTEM_SHELLS } from './shells.js'

const [own] = SYSTEM_SHELLS
const SETUPS = [
  ...SYSTEM_SHELLS.map((system) => ({ ...system, shell: 'sh', launcher: '' })),
  ...SYSTEM_SHELLS.map((system) => ({
    ...system,
    name: `${system.name}, spawned`,
    shell: 'sh',
    launcher: 'spawn',
  })),
  { ...own, name: 'shell: bash', shell: 'bash', launcher: '' },
].filter(({ isAvailable }) => isAvailable)

const AWKWARD = `two\nlines, 'quoted' "twice", $HOME \\ and \`this\``
const FILES = {
  crash: '#!/bin/sh\nulimit -c 0; echo ok; kill -s SEGV $$\n',
  'a=b': '#!/usr/bin/env bash\nprintenv a.b\n',
}

/** A command, all that it must print, and further settings. */
const ROWS = [
  ['printenv LC_ALL', 'xx_YY.UTF-8\n'],
  ['true; printenv LC_ALL | sort', 'xx_YY.UTF-8\n'],
  ['printenv LC_NUMERIC', 'zz_ZZ\n', { env: { LC_NUMERIC: 'zz_ZZ' } }],
  ['printenv inherited-name', `${AWKWARD}\n`],
  ['printenv inherited-name', 'own\n', { env: { 'inherited-name': 'own' } }],
  ['echo "$(printenv a.b) `printenv a.b`"', '1 1\n', { env: { 'a.b': '1' } }],
  ['exec printenv a.b', '1\n', { env: { 'a.b': '1' } }],
  ['LC_ALL=C ./a=b', '1\n', { env: { 'a.b': '1' } }],
  ['env | sed -n "/^_oracle_regress/p; /^_ORACLE_REGRESS/p"', ''],
  ['./crash', 'ok\n', { exit: 139, env: { LC_ALL: 'C' } }],
  ['./crash; exit $?', 'ok\n', { exit: 139, env: { LC_ALL: 'C' } }],
]

describe.each(SETUPS)('with $name', ({ prefix, shell, launcher }) => {
  test('variables arrive whole, and the shell adds no line of its own', async () => {
    const folder = configured(
      ROWS.map(([command, , settings], row) => ({
        name: `row-${row}`,
        command,
        ...settings,
        outputs: { stdout: `${row}.out` },
      })),
      { ...FILES, ...Object.fromEntries(ROWS.map(([, printed], row) => [`${row}.out`, printed])) },
      { shell, stderr: 'merge', strict: true },
    )
    const env = { LC_ALL: 'xx_YY.UTF-8', 'inherited-name': AWKWARD, ORACLE_REGRESS_LAUNCHER: launcher }
    const { tests, warnings } = await reportUnder(prefix, folder, [], env)
    const failures = tests.filter(({ status }) => status !== 'passed')
    expect(failures.map(({ command, cause }) => `${command}: ${cause}`)).toEqual([])
    expect([tests.length, warnings]).toEqual([ROWS.length, []])
  })
})

test('a variable that sh may keep from a program gets a warning', async () => {
  const folder = configured({
    command: 'eval "printenv a.b" || true',
    env: { 'a.b': '1' },
    outputs: { stdout: 'out' },
  })
  const { warnings } = (await folder.run()).report
  // Where sh is bash, the variable arrives.
  expect(warnings.map(({ code }) => code)).toEqual(folder.read('out') === '1\n' ? [] : ['variable-dropped'])
})
