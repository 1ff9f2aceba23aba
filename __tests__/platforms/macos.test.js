// On Linux, the command is told that it is on macOS. That runs our code for macOS, but shows nothing of macOS itself.
import { writeFileSync } from 'node:fs'
import { delimiter } from 'node:path'
import { describe, expect, test } from 'vitest'
import { findProgram } from '../../src/base/find-program.ts'
import { configured } from '../support/config.js'
import { isRunning } from '../support/processes.js'
import { until } from '../support/project.js'

const [COMPOSED, DECOMPOSED] = ['NFC', 'NFD'].map((form) => 'é'.normalize(form))

function runOnMacOs(p, flags, env = {}) {
  const preload = p.path('../darwin.cjs')
  writeFileSync(preload, "Object.defineProperty(process, 'platform', { value: 'darwin' })")
  return p.run(flags, { env: { NODE_OPTIONS: `--require "${preload}"`, ...env } })
}

describe.skipIf(process.platform === 'win32')('on macOS', () => {
  describe.each(['perl', 'spawn'])('with the %s launcher', (launcher) => {
    const env = { ORACLE_REGRESS_LAUNCHER: launcher }

    test('DYLD_* reaches the program, though the system takes it from the shell', async () => {
      const command = `"${process.execPath}" -p 'process.env.DYLD_LIBRARY_PATH + process.env.DYLD_FRAMEWORK_PATH'`
      const p = configured(
        {
          command,
          shell: 'bash',
          env: { DYLD_FRAMEWORK_PATH: ':/new frameworks' },
          outputs: { stdout: 'out' },
        },
        {
          out: '/new/lib:/new frameworks\n',
          'bin/bash': `#!/bin/sh\nunset DYLD_LIBRARY_PATH DYLD_FRAMEWORK_PATH\nexec "${findProgram('bash')}" "$@"\n`,
        },
      )
      const PATH = p.path('bin') + delimiter + process.env.PATH
      const { statuses } = await runOnMacOs(p, ['--ci'], { ...env, PATH, DYLD_LIBRARY_PATH: '/new/lib' })
      expect(statuses).toEqual({ t: 'passed' })
    })

    test('a time-out ends a child in another process group, with no /proc to find it by', async () => {
      const command = `perl -e 'setpgrp; $SIG{TERM} = "IGNORE"; sleep 300' & echo $! > pid; wait`
      const p = configured({ command, timeout: 2, exit: 0 })
      expect((await runOnMacOs(p, [], env)).report.tests[0].error).toBe('timeout')
      await until(() => !isRunning(p.read('pid')))
    })
  })

  test('a program that cannot start is not recorded, though bash 3.2 gives status 1 for it', async () => {
    const p = configured(
      ['absent', 'unmarked'].map((name) => ({
        name,
        command: `./${name}`,
        outputs: { stdout: `${name}.out` },
      })),
      { unmarked: 'echo a', 'bin/bash': `#!/bin/sh\n"${findProgram('bash')}" "$@" || exit 1\n` },
      { shell: 'bash', exit: 'any', stderr: 'merge' },
    )
    const { statuses } = await runOnMacOs(p, [], { PATH: p.path('bin') + delimiter + process.env.PATH })
    expect(statuses).toEqual({ absent: 'error', unmarked: 'error' })
  })

  test('an oracle is no orphan for having the other form of an accent', async () => {
    const p = configured(
      { inputs: '*.in', command: 'true', outputs: { stdout: '{name}.out' } },
      { [`${COMPOSED}.in`]: '', [`${DECOMPOSED}.in.out`]: '', 'gone.in.out': '' },
    )
    expect((await runOnMacOs(p, ['--ci'])).report.orphans).toEqual(['gone.in.out'])
  })

  test('two tests do not overwrite each other through the two forms of an accent', async () => {
    const p = configured(
      [COMPOSED, DECOMPOSED].map((stdout, index) => ({
        name: `t${index}`,
        command: `echo ${index}`,
        outputs: { stdout },
      })),
    )
    const { status } = await runOnMacOs(p, ['--regen'])
    expect([status, p.read(COMPOSED)]).toEqual([1, '0\n'])
  })

  test('the test folder is masked with either form of an accent', async () => {
    const p = configured([]).write({
      [`${COMPOSED}/oracle.yml`]: `suites: [{ name: t, command: 'echo "$(dirname "$PWD")/${DECOMPOSED}/a"', outputs: { stdout: out } }]`,
      [`${COMPOSED}/out`]: '<root>/a\n',
    })
    expect((await runOnMacOs(p, [COMPOSED, '--ci'])).statuses).toEqual({ t: 'passed' })
  })
})
