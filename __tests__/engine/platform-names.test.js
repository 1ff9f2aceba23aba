import { expect, test } from 'vitest'
import { runSuite } from '../../src/index.js'
import { configured } from '../support/config.js'

test("an output named like another's oracle for one platform is compared, with a warning", async () => {
  const folder = configured(
    { cwd: '{work}', command: 'echo 1 > a.txt && echo 2 > a.darwin.txt', outputs: { '*.txt': 'ref' } },
    { 'ref/a.txt': '1\n', 'ref/a.darwin.txt': '2\n' },
  )
  const report = await runSuite({ dir: folder.dir })
  expect(report).toMatchObject({ result: 'passed', warnings: [{ code: 'platform-name' }] })
  folder.write({ 'ref/a.darwin.txt': '3\n' })
  expect((await runSuite({ dir: folder.dir })).result).toBe('failed')
})
