import { execFileSync, spawnSync } from 'node:child_process'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import {
  renderComment,
  renderJobSummary,
  renderMarkdown,
} from '../../../src/report/markdown/render-markdown.ts'
import { countStatuses, failsRun } from '../../../src/report/verdict.ts'

const workflowRun = {
  serverUrl: 'https://github.com',
  repository: 'org/solver',
  runId: 7,
  commit: 'abcdef0123',
}
const artifacts = [{ name: 'results', id: 1, acceptable: true }]
const passed = (id, more) => ({ id, status: 'passed', durationMs: 1, outputs: [], ...more })

function failed(id, comparison = {}, output = {}) {
  const outputs = [
    {
      name: 'stdout',
      oracle: `${id}.out`,
      bad: `${id}.out.bad`,
      status: 'failed',
      comparison: { equal: false, as: 'numeric', ...comparison },
      ...output,
    },
  ]
  return { id, status: 'failed', durationMs: 1, outputs }
}

function reportOf(tests, more) {
  const result = tests.some(failsRun) ? 'failed' : 'passed'
  return {
    version: 1,
    result,
    dir: 'tests',
    flags: [],
    counts: countStatuses(tests),
    tests,
    orphans: [],
    ...more,
  }
}

const resultOf = (tests) => ({ legs: [{ label: 'tests', report: reportOf(tests), artifacts }], workflowRun })

describe('Markdown', () => {
  it('gives the verdict, the failure, its diff and the next commands', () => {
    const worst = {
      line: 3,
      column: 'energy',
      expected: '1.5',
      actual: '1.8',
      absoluteError: 0.3,
      relativeError: 0.2,
    }
    const comparison = { summary: '1 of 4 values differs', worst, diff: '@@ -3 +3 @@\n-1.5\n+1.8\n' }
    const text = renderMarkdown(reportOf([failed('a.in', comparison), passed('b.in')]))
    expect(text.split('\n\n').slice(0, 2)).toEqual([
      '### ❌ 1 of 2 regression tests failed in `tests`',
      [
        '| Test | Status | Cause | Worst difference |',
        '| :-- | :-- | :-- | :-- |',
        '| `a.in` | ❌&nbsp;failed | 1 of 4 values differs | `1.5` → `1.8`<br>off by 0.3 (20%) at line&nbsp;3, column&nbsp;energy |',
      ].join('\n'),
    ])
    expect(text).toContain('```diff\n@@ -3 +3 @@\n-1.5\n+1.8\n```')
    expect(text).toContain('```sh\noracle-regress run tests --filter a.in\n```')
    expect(text).toContain('```sh\noracle-regress accept tests\n```')
  })

  it('names a value as the program does, and sets advice as code', () => {
    const worst = {
      line: 3,
      column: '2',
      label: 'final energy',
      row: 't = 1.2',
      expected: '1.5',
      actual: '1.6',
    }
    const comparison = { summary: '1 differs', worst, advice: ["last-digit: 1 in the field '@a|b'"] }
    expect(renderMarkdown(reportOf([failed('a.in', comparison)]))).toContain(
      "| 1 differs<br>would pass with `last-digit: 1 in the field '@a\\|b'` | `1.5` → `1.6`<br>line&nbsp;3, final energy, t = 1.2 |",
    )
  })

  it('is two lines when all pass, and leaves the notes to the summary', () => {
    const result = resultOf([passed('a', { flaky: true }), passed('b')])
    expect(renderComment(result).split('\n')).toEqual([
      '### ✅ All 2 regression tests passed in `tests`',
      expect.stringMatching(/^<sub>1 flaky · commit /),
    ])
    expect(renderJobSummary(result)).toContain('- `a` passed only on a retry')
  })

  it('never shows green for a run that was interrupted', () => {
    const text = renderMarkdown(reportOf([passed('a')], { result: 'interrupted' }))
    expect(text).toMatch(/^### ❌ Regression tests did not finish/)
  })

  it('shows long lines where they differ', () => {
    const start = 'the same words '.repeat(5)
    const text = renderComment(
      resultOf([failed('a', { first: { expected: `${start}old`, actual: `${start}new` } })]),
    )
    expect(text).toContain('`… same words old` → `… same words new`')
  })

  it('shows tests that fail alike as one row', () => {
    const text = renderComment(resultOf(['a', 'b', 'c'].map((id) => failed(id, { signature: 'same' }))))
    expect(text.match(/^\| `.*?\|/gm)).toEqual(['| `a`<br>and 2 more alike |'])
  })

  it('offers to accept neither an error nor a locked oracle', () => {
    const crashed = { ...failed('a'), status: 'error', error: 'crash', cause: 'crashed' }
    expect(renderComment(resultOf([crashed, failed('b', {}, { locked: true })]))).not.toContain('accept')
  })

  it('fits 5,000 long failures into a comment and a summary, and keeps the commands', () => {
    const long = '語'.repeat(500)
    const comparison = {
      summary: long,
      first: { expected: long, actual: long },
      diff: `+${long}\n`.repeat(100),
    }
    const result = resultOf(Array.from({ length: 5000 }, (_, index) => failed(`${index}${long}`, comparison)))
    const comment = renderComment(result)
    expect(Buffer.byteLength(comment)).toBeLessThanOrEqual(64_000)
    expect(comment).toMatch(/^### ❌ 5,000 of 5,000[\s\S]*and 4,9\d\d more tests[\s\S]*gh run download 7/)
    expect(Buffer.byteLength(renderJobSummary(result))).toBeLessThan(1 << 20)
  })

  const hasCmark = spawnSync('cmark-gfm', ['--version']).status === 0
  it.skipIf(!hasCmark)('keeps any name or output as text, by GitHub’s own parser', () => {
    const pieces = [
      '`',
      '```',
      '|',
      '\\',
      '\\|',
      '\n',
      '\r',
      ' ',
      '<img src=x>',
      '</details>',
      '</code>',
      '<!--',
      '-->',
      '@team',
      '#12',
      'GH-12',
      '[x](y)',
      '![',
      '**',
      '_',
      '~~',
      '$x$',
      ':tada:',
      'www.example.com',
      'http://example.com',
      'a@example.com',
      '&lt;',
      '# ',
      '1. ',
      '- ',
      'word',
    ]
    const hostile = fc
      .array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 7 })
      .map((parts) => parts.join(''))
    const structure = (text) => {
      const markdown = renderComment(accountWith(text))
      const html = execFileSync(
        'cmark-gfm',
        ['--unsafe', '-e', 'table', '-e', 'autolink', '-e', 'strikethrough'],
        { input: markdown, encoding: 'utf8' },
      )
      const outsideCode = html.replace(/<code[^>]*>[^<]*<\/code>/g, '')
      expect(outsideCode.replace(/<[^>]*>/g, '')).not.toMatch(/@|#12|GH-12|\$|:tada:|`/)
      return outsideCode.match(/<[^>]*>/g)
    }
    const expected = structure('word')
    fc.assert(
      fc.property(hostile, (text) => {
        expect(structure(text)).toEqual(expected)
      }),
      { seed: 1, numRuns: 300 },
    )
  })
})

/** Puts `text` wherever an result can hold text from a program, a file name or a commit. */
function accountWith(raw) {
  const text = `${raw}x${raw}`
  const worst = { line: 1, column: text, path: text, expected: text, actual: text }
  const values = [1, 2, 3, 4]
  const plot = {
    column: text,
    axis: text,
    rows: 4,
    lines: values,
    expected: values,
    actual: [4, 3, 2, 1],
    bound: values,
  }
  const tests = [
    failed(text, { summary: text, worst, diff: text, plots: [plot] }),
    { ...passed(`${text}2`), status: 'error', cause: text, command: text, stderr: text, warnings: [text] },
  ]
  const report = reportOf(tests, { dir: text, flags: [text], orphans: [text] })
  return {
    legs: [1, 2].map(() => ({ label: text, report, artifacts })),
    problems: [`${text.replace(/\n/g, ' ')}\n${text}`],
    review: [
      { path: text, kind: 'changed', summary: text, cause: text, largest: worst },
      { path: text, kind: 'added' },
    ],
    weakened: [
      { kind: 'removed', test: text, isDeleted: true },
      { kind: 'removed', test: text, isDeleted: false },
      { kind: 'skipped', test: text },
      { kind: 'loosened', test: text, setting: text, before: text, after: text },
      { kind: 'would-fail', test: text, cause: text, difference: worst },
      { kind: 'unchecked', test: text, values: 1, couldBecomeZero: 1 },
      { kind: 'not-compared', test: text, reason: text },
    ],
    bisection: { suspects: [{ sha: 'abc', subject: text, author: text }] },
    workflowRun,
  }
}

it('sets a quoted pattern as one piece of code', () => {
  const warnings = [{ code: 'unused-pattern', message: `'^# time' matches nothing in "a b"` }]
  expect(renderMarkdown({ ...reportOf([passed('a')]), warnings })).toContain(
    '`\'^# time\'` matches nothing in "a b"',
  )
})

it('names the shard that a report is for', () => {
  const shard = { index: 1, total: 2, suite: 'abc' }
  expect(renderMarkdown({ ...reportOf([passed('a')]), shard })).toContain('passed in `tests (shard 1/2)`')
})
