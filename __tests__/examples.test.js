import { expect, test } from 'vitest'
import { project } from './support/project.js'

test.each([
  ['text-filter', ['-p', 'node wrap.mjs'], 3, 'wrap.mjs', ['<= room)', '< room - 4)']],
  ['scripts', [], 4, 'Scripts/gc-content.mjs', ['[^GC]', '[^G]']],
  ['heat', [], 5, 'heat.mjs', ['(-conductivity', '(conductivity']],
])('the %s example passes, and catches a mistake', async (name, flags, passed, source, mistake) => {
  const p = project().copyExample(name)
  const args = ['--ci', '--strict', ...flags]
  expect(await p.run(args)).toMatchObject({
    status: 0,
    report: { counts: { total: passed, passed }, orphans: [], warnings: [] },
  })
  p.write({ [source]: p.read(source).replace(...mistake) })
  expect((await p.run(args)).report.counts.failed).toBeGreaterThan(0)
})
