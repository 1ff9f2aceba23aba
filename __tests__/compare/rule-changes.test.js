import { describe, expect, it } from 'vitest'
import { ruleChanges } from '../../src/compare/index.ts'

const looser = (before, after) =>
  ruleChanges(before, after)
    .filter(({ isLooser }) => isLooser)
    .map((change) => `${change.setting} | ${change.before} | ${change.after}`)
const fields = (entries, more) => ({ fields: entries, ...more })
const sections = (...entries) => ({ sections: entries })

describe('a change of rules', () => {
  it.each([
    [{}, { tolerance: 100 }, 'tolerance | undefined | 100'],
    [{ relTolerance: 1e-6 }, { relTolerance: 0.1 }, 'rel-tolerance | 1e-6 | 0.1'],
    [{}, { lastDigit: 1 }, 'last-digit | undefined | 1'],
    [{ peakTolerance: 0.1 }, { peakTolerance: 0.2 }, 'peak-tolerance | 0.1 | 0.2'],
    [{ ulps: 2 }, { ulps: 4 }, 'ulps | 2 | 4'],
    [{ exactIntegers: true }, {}, 'exact-integers | true | undefined'],
    [{}, { unordered: true }, 'unordered | undefined | true'],
    [{}, { columns: 'by-name' }, 'columns | undefined | by-name'],
    [{ raw: {} }, { raw: { skip: 8 } }, 'raw | {} | { skip: 8 }'],
    [{}, { pixels: { share: 0.5 } }, 'pixels | undefined | { share: 0.5 }'],
    [{}, { filter: 'head -1' }, 'filter | undefined | head -1'],
    [{}, { checker: 'true' }, 'checker | undefined | true'],
    [{}, { masks: [{ regex: '\\d' }] }, "masks | undefined | regex '\\d'"],
    [{ ignoreLines: ['a'] }, { ignoreLines: ['a', 'b'] }, "ignore-lines | 1 entry | 'b' and 1 more"],
    [{ maskLines: ['a'] }, { ignoreLines: ['a'] }, "ignore-lines | undefined | 'a'"],
    [{}, { onlyLines: ['a'] }, "only-lines | undefined | 'a'"],
    [{ onlyLines: ['a', 'b'] }, { onlyLines: ['a'] }, "only-lines | 'b' and 1 more | 1 entry"],
    [{}, fields({ e: 'ignore' }), "fields: 'e' | undefined | ignore"],
    [{}, fields({ e: { upToSign: true } }), "fields: 'e' | undefined | { up-to-sign: true }"],
    [{}, fields({ e: { period: 360 } }), "fields: 'e' | undefined | { period: 360 }"],
    [fields({ e: {} }, { tolerance: 1 }), { tolerance: 1 }, "fields: 'e' | {} | undefined"],
    [fields({ '*': 'ignore', e: {} }), fields({ '*': 'ignore' }), "fields: 'e' | {} | undefined"],
    [{}, sections({ match: 'a', ignore: true }), "sections: match 'a' | undefined | { ignore: true }"],
    [{}, sections({ match: 'a', only: true }), "sections: match 'a' | undefined | { only: true }"],
    [
      sections({ match: 'a', only: true }, { match: 'b', only: true }),
      sections({ match: 'a', only: true }),
      "sections: match 'b' | { only: true } | undefined",
    ],
    [
      sections({ from: 'a', to: 'b', tolerance: 1 }),
      sections({ from: 'a', to: 'b', tolerance: 2 }),
      "sections: from 'a' to 'b' | { tolerance: 1 } | { tolerance: 2 }",
    ],
  ])('from %j to %j is looser, and the way back is not', (before, after, shown) => {
    expect(looser(before, after)).toEqual([shown])
    expect(looser(after, before)).toEqual([])
    expect(ruleChanges(after, after)).toEqual([])
  })

  it('is looser both ways where a pattern or a command is replaced', () => {
    expect(looser({ ignoreLines: ['a', 'b'] }, { ignoreLines: ['a', 'c'] })).toEqual([
      "ignore-lines | 'b' and 1 more | 'c' and 1 more",
    ])
    expect(looser({ filter: 'cat' }, { filter: 'head' })).toEqual(['filter | cat | head'])
  })

  it('is still a change where only the order of sections differs', () => {
    const both = [{ match: 'a' }, { match: '.', tolerance: 9 }]
    expect(ruleChanges(sections(...both), sections(...both.toReversed()))).toMatchObject([
      { isLooser: false },
    ])
  })
})
