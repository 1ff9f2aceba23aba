import fc from 'fast-check'
import { SaxesParser } from 'saxes'
import { expect, test } from 'vitest'
import { renderJunit } from '../../src/report/junit.ts'
import { AWKWARD, EVERY_STATUS, reportFullOf, reportOf } from './made-up-report.js'

/** The `testsuite` element. The parser throws on anything that is not well-formed XML 1.0. */
function readBack(report) {
  const open = [{ children: [], text: '' }]
  const parser = new SaxesParser()
  parser.on('opentag', ({ name, attributes }) => {
    const node = { tag: name, ...attributes, text: '', children: [] }
    open.at(-1).children.push(node)
    open.push(node)
  })
  parser.on('text', (text) => {
    open.at(-1).text += text
  })
  parser.on('closetag', () => open.pop())
  parser.write(renderJunit(report)).close()
  return open[0].children[0].children[0]
}

test('gives each status its JUnit meaning, with totals that agree', () => {
  const suite = readBack(EVERY_STATUS)
  expect(suite.children.map(({ name, children }) => [name, ...children.map(({ tag }) => tag)])).toEqual([
    ['a.in'],
    ['b.in', 'failure'],
    ['c.in', 'error'],
    ['d.in', 'system-out'],
    ['e.in', 'failure'],
    ['f.in', 'system-out'],
    ['g.in', 'skipped'],
    ['h.in', 'skipped'],
  ])
  expect(suite).toMatchObject({ name: 'tests', tests: '8', failures: '2', errors: '1', skipped: '2' })
  expect(suite).toMatchObject({ time: '1.500', timestamp: '2026-03-04T05:06:07' })
})

test('explains a failure and an error', () => {
  const [, failed, crashed] = readBack(EVERY_STATUS).children
  expect(failed).toMatchObject({ classname: 'tests', file: 'tests/b.in', time: '0.012' })
  expect(failed.children[0].text).toContain('  -old\n  +new\nrerun: oracle-regress run tests --filter b.in')
  expect(crashed.children[0]).toMatchObject({
    message: 'crashed with SIGSEGV',
    type: 'crash',
    text: 'stderr:\n  at solve.f90:12\nrerun: oracle-regress run tests --filter c.in',
  })
})

test.each(['interrupted', 'failed'])('a run that ended %s never reads as a pass', (result) => {
  const suite = readBack(reportOf([{ id: 'a', status: 'skipped' }], { result }))
  expect(suite).toMatchObject({ tests: '2', errors: '1' })
  expect(suite.children[1]).toMatchObject({ name: '(whole run)', children: [{ tag: 'error', type: result }] })
})

test('spells out colour codes and control bytes, and keeps markup as text', () => {
  const [{ name, children }] = readBack(reportFullOf('<b a="1">&\x1b[31m\x00é')).children
  expect(name).toBe('<b a="1">&\\e[31m\\x00é')
  expect(children[0].text).toContain(`-${name}\n`)
})

test('stays well formed whatever the program prints', () => {
  const unit = fc.oneof(fc.constantFrom(...AWKWARD), fc.nat(0xffff).map(String.fromCharCode))
  const property = fc.property(fc.string({ unit, minLength: 1 }), (text) => {
    const cases = readBack(reportFullOf(text)).children
    expect(cases).toMatchObject([
      { children: [{ tag: 'failure', children: [] }, { tag: 'system-out' }] },
      { tag: 'system-err', children: [] },
    ])
  })
  fc.assert(property, { seed: 1, numRuns: 300, examples: [[AWKWARD]] })
})
