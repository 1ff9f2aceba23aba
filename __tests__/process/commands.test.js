// Tests, filters and checkers share one process layer, so one table serves all three, under every shell.
import { describe, expect, test } from 'vitest'
import { configured } from '../support/config.js'
import { isRunning } from '../support/processes.js'
import { until } from '../support/project.js'
import { INHERITED_ENV, PROGRAMS, ROWS, SUITE_ENV } from './command-table.js'
import { reportUnder, SYSTEM_SHELLS } from './shells.js'

const ROLES = {
  test: (text) => ({ command: text.replace('FILES', '') }),
  filter: (text) => ({ command: 'cat', compare: { filter: text.replace('FILES', '') } }),
  checker: (text) => ({ command: 'cat', compare: { checker: text.replace('FILES', '{expected} {actual}') } }),
}

const [own] = SYSTEM_SHELLS
const SETUPS = [
  ...SYSTEM_SHELLS.map((system) => ({ ...system, shell: 'sh', launcher: '' })),
  { ...own, name: 'sh and the spawn launcher', shell: 'sh', launcher: 'spawn' },
  { ...own, name: 'shell: bash', shell: 'bash', launcher: '' },
]

const usesOf = (shell) =>
  ROWS.flatMap(([text, verdicts, settings], row) =>
    Object.keys(ROLES).flatMap((role) => {
      const verdict = verdicts[`${shell} ${role}`] ?? verdicts[shell] ?? verdicts.any
      return verdict ? [{ name: `${role}-${row}`, role, text, verdict, settings }] : []
    }),
  )

function projectFor(shell) {
  const suites = usesOf(shell).map(({ name, role, text, settings }) => ({
    name,
    ...ROLES[role](text),
    ...settings,
    outputs: { stdout: `${name}.out` },
  }))
  const oracles = Object.fromEntries(usesOf(shell).map(({ name }) => [`${name}.out`, 'ok\n']))
  const shared = { shell, stdin: 'input', stderr: 'ignore', env: SUITE_ENV, matrix: { size: ['large'] } }
  return configured(suites, { ...PROGRAMS, ...oracles, input: 'ok\n' }, shared)
}

describe.each(SETUPS)('with $name', ({ prefix, isAvailable, shell, launcher }) => {
  test.runIf(isAvailable)(
    'every command gets its verdict in every role, and leaves nothing behind',
    async () => {
      const folder = projectFor(shell)
      const env = { ...INHERITED_ENV, ORACLE_REGRESS_LAUNCHER: launcher }
      const report = await reportUnder(prefix, folder, ['--jobs', '6'], env)
      for (const { name, role, text, verdict } of usesOf(shell)) {
        const { passes, cause, warnings } = verdict
        const result = report.tests.find(({ id }) => id === `${name}:size=large`)
        const codes = report.warnings
          .filter(({ tests }) => tests?.includes(result.id))
          .map(({ code }) => code)
        expect
          .soft({ status: result.status, cause: result.cause, warnings: codes }, `${role}: ${text}`)
          .toMatchObject(
            passes
              ? { status: 'passed', cause: undefined, warnings }
              : { status: expect.stringMatching(/^(error|failed)$/), cause: expect.stringMatching(cause) },
          )
      }
      expect(folder.list('../tmp')).toEqual([])
      await until(() => !folder.read('pids').trim().split('\n').some(isRunning))
    },
  )
})
