import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { project } from '../support/project.js'
import { codeBlocks, page } from './pages.js'

const text = page('docs/audit.md')

test('the audit on the page is what the command prints', async () => {
  const [[oracle], [rules], [session]] = ['text', 'yaml', 'console'].map((kind) => codeBlocks(text, kind))
  const suite = { name: 'rod', command: './rod', outputs: { stdout: 'ref/rod.log' }, compare: parse(rules) }
  const folder = project({ 'ref/rod.log': oracle, 'oracle.yml': JSON.stringify({ suites: [suite] }) })
  const { status, stdout } = await folder.cli(['audit'])
  expect([status, `$ oracle-regress audit\n${stdout}`]).toEqual([1, session])
})
