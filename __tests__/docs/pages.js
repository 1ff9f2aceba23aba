import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { CLI, ROOT, start } from '../support/project.js'

export const PAGES = [
  'README.md',
  'CHANGELOG.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
]

export function page(name) {
  return readFileSync(join(ROOT, name), 'utf8')
}

/** The text under a heading, up to the next heading. */
export function section(name, heading) {
  const found = page(name)
    .split(/^#{2,3} /m)
    .find((part) => part.startsWith(`${heading}\n`))
  if (found === undefined) throw new Error(`${name} has no section "${heading}"`)
  return found
}

export function codeBlocks(text, language) {
  return [...text.matchAll(/^```(\w*)\n(.*?)^```$/gms)]
    .filter((match) => match[1] === language)
    .map((match) => match[2])
}

/** The code that starts each row of the tables in a text. */
export function firstCells(text) {
  return [...text.matchAll(/^\| `([^`]+)` +\|/gm)].map((match) => match[1])
}

/** Gives a project the command on PATH and the library in reach, and returns a way to run scripts there. */
export function shellIn(p) {
  p.write({ '../bin/oracle-regress': `#!/bin/sh\nexec '${process.execPath}' '${CLI}' "$@"\n` })
  mkdirSync(p.path('../node_modules'))
  symlinkSync(ROOT, p.path('../node_modules/oracle-regress'))
  const PATH = `${p.path('../bin')}:${process.env.PATH}`
  return (script, env = {}) => start('sh', ['-ec', script], { cwd: p.dir, env: { PATH, ...env } }).done
}
