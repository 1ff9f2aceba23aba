import { relative, sep } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { relativePath } from '../../src/base/paths.ts'

test('the quick way to a relative path gives what Node does', () => {
  const text = fc
    .array(fc.constantFrom('/', '/', 'a', 'b', '.', '..'), { maxLength: 6 })
    .map((parts) => parts.join(''))
  fc.assert(
    fc.property(text, text, (folder, rest) => {
      const expected = relative(folder, folder + rest).replaceAll(sep, '/') || '.'
      expect(relativePath(folder, folder + rest)).toBe(expected)
    }),
    { seed: 1, numRuns: 5000 },
  )
})
