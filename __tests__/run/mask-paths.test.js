import fc from 'fast-check'
import { expect, test } from 'vitest'
import { maskPaths, maskPathsInText } from '../../src/run/mask-paths.ts'
import { configured } from '../support/config.js'
import { project } from '../support/project.js'

const LABELS = [
  ['/srv/tésts', '<root>'],
  ['/srv/tésts/tmp/1', '<work>'],
]

test.each([
  ['in /srv/tésts/a.dat and /srv/tésts.', 'in <root>/a.dat and <root>.'],
  ['-I/srv/tésts file:///srv/tésts/tmp/1/x', '-I<root> file://<work>/x'],
  ['/srv/tésts2 /srv/tésts.old /home/srv/tésts', '/srv/tésts2 /srv/tésts.old /home/srv/tésts'],
])('%s', (text, masked) => {
  expect(maskPathsInText(text, LABELS)).toBe(masked)
})

test('a path is masked wherever the reads of a large file end', () => {
  const p = project()
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 40 }), (shift) => {
      const padding = ' '.repeat(2 ** 20 - shift)
      p.write({ big: `${padding}/srv/tésts/tmp/1 /srv/tésts2` })
      const masked = maskPaths({ path: p.path('big') }, LABELS, () => p.path('masked'))
      const text = masked.bytes?.toString() ?? p.read('masked')
      expect([text.length - padding.length, text.trimStart()]).toEqual([18, '<work> /srv/tésts2'])
    }),
    { seed: 1, numRuns: 25 },
  )
})

test('binary content is left alone', () => {
  const content = { bytes: Buffer.from('\0/srv/tésts') }
  expect(maskPaths(content, LABELS, () => '')).toBe(content)
})

test('an adopted oracle that holds the real folder still passes', async () => {
  const p = configured({ command: 'pwd', outputs: { stdout: 'out' } })
  expect((await p.write({ out: `${p.dir}\n` }).run()).statuses).toEqual({ t: 'passed' })
})
