import { expect, test } from 'vitest'
import { runSuite } from '../../src/index.js'
import { configured } from '../support/config.js'

test('regenerating rewrites no oracle of a test that regresses in an output which it may not rewrite', async () => {
  const folder = configured(
    {
      matrix: { n: [1, 2] },
      command: 'echo {n}; echo new >&2',
      outputs: { stdout: 'shared.out', stderr: 'own-{n}.err' },
    },
    { 'shared.out': '1\n', 'own-1.err': 'old\n', 'own-2.err': 'old\n' },
  )
  const { tests } = await runSuite({ dir: folder.dir, regen: true })
  expect(tests.map(({ status }) => status)).toEqual(['updated', 'failed'])
  expect([folder.read('own-1.err'), folder.read('own-2.err')]).toEqual(['new\n', 'old\n'])
})
