import { expect, test } from 'vitest'
import { percentUsed } from '../../src/report/verdict.ts'
import { configured } from '../support/config.js'

test('every report leads with the most telling output', async () => {
  const p = configured(
    {
      command: 'echo 0.30000000000000004; printf "t v\\n0 -1.5\\n1 -2.5\\n" > result',
      cwd: '{work}',
      outputs: { stdout: 'log.ref', result: 'result.ref' },
    },
    { 'log.ref': '0.3\n', 'result.ref': 't v\n0 1.5\n1 2.5\n' },
  )
  const { stdout } = await p.cli(['.', '--markdown', 'report.md'])
  expect(stdout).toMatch(/^failed +t +result: the sign of column v is flipped \(and 1 more\)$/m)
  expect(stdout).toMatch(/^FAILED t\n {2}result:/m)
  expect(p.read('report.md')).toContain('flipped (and 1 more)</b> | `2.5` → `-2.5`')
})

test.each([
  [0.004, 'under 1%'],
  [0.29, '29%'],
  [0.996, '99%'],
  [1, '100%'],
])('a share of %f of the tolerance is %s', (share, shown) => {
  expect(percentUsed(share)).toBe(shown)
})
