import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { RULE_WARNINGS } from '../../src/compare/audit/warning-codes.ts'
import { project } from '../support/project.js'
import { codeBlocks, firstCells, page, section, shellIn } from './pages.js'

const text = page('docs/audit.md')

test('the audit on the page is what the command prints', async () => {
  const [[oracle], [rules], [session]] = ['text', 'yaml', 'console'].map((kind) => codeBlocks(text, kind))
  const suite = { name: 'rod', command: './rod', outputs: { stdout: 'ref/rod.log' }, compare: parse(rules) }
  const folder = project({ 'ref/rod.log': oracle, 'oracle.yml': JSON.stringify({ suites: [suite] }) })
  const { status, stdout } = await folder.cli(['audit'])
  expect([status, `$ oracle-regress audit\n${stdout}`]).toEqual([1, session])
})

test('the page has an example of each warning about rules', () => {
  expect(firstCells(section('docs/audit.md', 'Warnings in every run'))).toEqual(Object.keys(RULE_WARNINGS))
})

test('its library example runs', async () => {
  const folder = project({ 'example.mjs': codeBlocks(text, 'js')[0] }).copyExample('.', 'examples')
  const { status, stdout } = await shellIn(folder)('node example.mjs')
  expect([status, stdout]).toEqual([0, expect.stringContaining('oracles/steel-10.dat 32 1')])
})
