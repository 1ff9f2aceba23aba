import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { project } from '../support/in-process.js'

const { cases } = JSON.parse(readFileSync(new URL('./cases.json', import.meta.url), 'utf8'))
const EXIT_STATUS = { same: 0, differs: 1, refused: 2 }

function encoded(text, encoding = 'utf8') {
  return encoding === 'utf16le-bom' ? Buffer.from(`\ufeff${text}`, 'utf16le') : Buffer.from(text, encoding)
}

test.each(cases)('$name', async (given) => {
  const { status, output } = await project({
    expected: encoded(given.expected, given.expectedEncoding),
    actual: encoded(given.actual, given.actualEncoding),
    'rules.json': JSON.stringify(given.rules),
  }).cli(['compare', 'expected', 'actual', '--rules', 'rules.json'])

  expect(status, output).toBe(EXIT_STATUS[given.verdict])
  expect(output).not.toContain('internal error')
  if (given.says) expect(output.toLowerCase()).toContain(given.says)
})
