import { appendFileSync, existsSync, readFileSync } from 'node:fs'
import { extname } from 'node:path'
import { shownPath } from '../../base/paths.js'
import { plainCause } from '../../base/system-error.js'
import { UsageError } from '../../base/usage-error.js'
import type { TestCase } from '../../suite/test-case.js'

const LEFT_BY_RUNS = ['*.bad', '*.diffs', '*.bkp', 'Errors/']

/** `testDir` is relative to the folder of the .gitignore. */
export function gitignoreLines(testDir: string): string[] {
  return LEFT_BY_RUNS.map((pattern) => (testDir === '.' ? pattern : `${literal(testDir)}/**/${pattern}`))
}

/**
 * The lines that stop git from changing the line ends of inputs and oracles. When the tests share their folder
 * with the sources, the lines name file extensions.
 */
export function gitattributesLines(testDir: string, tests: readonly TestCase[]): string[] {
  if (testDir !== '.') return [`${literal(testDir)}/** -text`]
  const paths = tests.flatMap(({ stdin = '', outputs }) => [stdin, ...outputs.map(({ oracle }) => oracle)])
  return [...new Set(paths.map(extname))].filter(Boolean).map((ending) => `*${literal(ending)} -text`)
}

/**
 * Escapes a path for a git pattern. A blank needs a character class, because it would end a pattern in
 * .gitattributes.
 */
function literal(path: string): string {
  return path.replace(/[\\*?[\]]|^[#!"]/g, '\\$&').replace(/\s/g, '[[:space:]]')
}

/** Appends the lines that a file lacks. Returns whether there were any. */
export function appendMissing(path: string, comment: string, lines: readonly string[]): boolean {
  try {
    const text = existsSync(path) ? readFileSync(path, 'utf8') : ''
    const present = new Set(text.split('\n').map((line) => line.trim()))
    const missing = lines.filter((line) => !present.has(line))
    if (missing.length === 0) return false
    const lead = text === '' ? [] : ['', ...(text.endsWith('\n') ? [] : [''])]
    appendFileSync(
      path,
      [...lead, `# ${comment}`, ...missing, ''].join(text.includes('\r\n') ? '\r\n' : '\n'),
    )
    return true
  } catch (error) {
    throw new UsageError(`Cannot add to ${shownPath(path)}: ${plainCause(error)}.`)
  }
}
