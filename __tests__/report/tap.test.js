import { spawnSync } from 'node:child_process'
import fc from 'fast-check'
import { Parser } from 'tap-parser'
import { expect, test } from 'vitest'
import { renderTap } from '../../src/report/tap.ts'
import { project } from '../support/project.js'
import { AWKWARD, EVERY_STATUS, failing, reportFullOf, reportOf } from './made-up-report.js'

function readBack(report) {
  const events = Parser.parse(renderTap(report), { strict: true })
  const named = (name) => events.filter(([event]) => event === name).map(([, value]) => value)
  return { points: named('assert'), strays: [...named('extra'), ...named('child')], ...named('complete')[0] }
}

test('gives each status its TAP meaning', () => {
  const { points, strays, ok } = readBack(EVERY_STATUS)
  expect(points.map((point) => [point.name, point.ok, point.todo || point.skip])).toEqual([
    ['a.in', true, false],
    ['b.in', false, false],
    ['c.in', false, false],
    ['d.in', true, false],
    ['e.in', false, false],
    ['f.in', true, false],
    ['g.in', false, 'known failure'],
    ['h.in', true, 'not run'],
  ])
  expect({ strays, ok }).toEqual({ strays: [], ok: false })
})

test('explains a failure in its YAML block', () => {
  expect(readBack(EVERY_STATUS).points[1].diag).toEqual({
    message: '1 line differs',
    status: 'failed',
    details: `stdout against tests/b.in.out:
  1 line differs
  @@ -1 +1 @@
  -old
  +new
rerun: oracle-regress run tests --filter b.in
`,
  })
})

test('a known failure does not fail the stream, and an interruption does', () => {
  const tests = [{ id: 'a', status: 'known-failure' }]
  expect(readBack(reportOf(tests)).ok).toBe(true)
  expect(readBack(reportOf(tests, { result: 'interrupted' }))).toMatchObject({
    ok: false,
    bailout: 'The run was interrupted.',
  })
})

test('no name or output can excuse a failure, add a test or command a runner', () => {
  const pieces = [
    '#',
    ' ',
    '\\',
    'TODO',
    'SKIP',
    '{',
    '}',
    '\n',
    '\r',
    '...',
    '---',
    '::',
    '##[',
    '"',
    '\x85',
    'ok',
  ]
  const texts = fc.string({ unit: fc.constantFrom(...pieces), minLength: 1 })
  const property = fc.property(texts, (text) => {
    const report = reportFullOf(text)
    const { points, strays, ok } = readBack(report)
    expect({ strays, ok }).toEqual({ strays: [], ok: false })
    expect(points).toMatchObject([{ ok: false, todo: false, skip: false, diag: { status: 'failed' } }])
    expect(renderTap(report)).not.toMatch(/^\s*::|##\[|[^\P{Cc}\n\t]/mu)
  })
  fc.assert(property, { seed: 1, numRuns: 300, examples: [[AWKWARD]] })
})

test.skipIf(spawnSync('prove', ['--version']).error)("Perl's prove counts the same failures", () => {
  const tests = [...EVERY_STATUS.tests, ...reportFullOf(AWKWARD).tests, failing('x # TODO')]
  const { path } = project({ 'run.tap': renderTap(reportOf(tests)) })
  const { stdout } = spawnSync('prove', ['--exec', 'cat', path('run.tap')], { encoding: 'utf8' })
  expect(stdout).toContain('Tests: 10 Failed: 5')
  expect(stdout).not.toContain('Parse errors')
})
