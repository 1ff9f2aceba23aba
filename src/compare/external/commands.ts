import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { extname, join, resolve } from 'node:path'
import { type Content, sizeOf, sliceOf } from '../../base/content.js'
import { shorten, visibleLine } from '../../base/display.js'
import { quoteForShell } from '../../base/shell-quote.js'
import { UsageError } from '../../base/usage-error.js'
import type { CompareContext, Outcome } from '../outcome.js'
import type { Rules } from '../rules.js'
import { rejected } from './rejected.js'
import { runShell } from './shell.js'

type CompareContents = (
  expected: Content,
  actual: Content,
  rules: Rules,
  context: CompareContext,
) => Promise<Outcome>

interface Files {
  readonly expected: string
  readonly actual: string
}

const MOST_SAID = 1_000_000

/** Runs `filter` on both sides if there is one, and then lets `checker` decide, or else `byRules`. */
export async function compareByCommands(
  expected: Content,
  actual: Content,
  rules: Rules,
  context: CompareContext,
  byRules: CompareContents,
): Promise<Outcome> {
  const scratch = mkdtempSync(join(tmpdir(), 'oracle-regress-compare-'))
  try {
    // Tools often tell a format by the extension.
    const extension = extname(context.name ?? '')
    const given = {
      expected: asFile(expected, join(scratch, `expected${extension}`)),
      actual: asFile(actual, join(scratch, `actual${extension}`)),
    }
    const files = rules.filter === undefined ? given : await filterBoth(rules.filter, given, scratch, context)
    if ('comparison' in files) return files
    if (rules.checker !== undefined) return await askChecker(rules.checker, files, scratch, context)
    return await byRules({ path: files.expected }, { path: files.actual }, rules, context)
  } finally {
    rmSync(scratch, { recursive: true, force: true })
  }
}

function asFile(content: Content, spare: string): string {
  if ('path' in content) return resolve(content.path)
  writeFileSync(spare, content.bytes)
  return spare
}

async function filterBoth(
  filter: string,
  files: Files,
  scratch: string,
  context: CompareContext,
): Promise<Files | Outcome> {
  const run = async (side: keyof Files): Promise<{ stdout: string; fault?: string; said: string }> => {
    const [stdout, stderr] = [join(scratch, `${side}-filtered`), join(scratch, `${side}-errors`)]
    const { fault } = await runShell(filter, { stdin: files[side], stdout, stderr }, context)
    return { stdout, fault, said: readStart(stderr) }
  }
  const oracle = await run('expected')
  const silent =
    sizeOf({ path: files.expected }) > 0 &&
    sizeOf({ path: oracle.stdout }) < MOST_SAID &&
    readStart(oracle.stdout).trim() === ''
  if (oracle.fault || silent) {
    const fault = oracle.fault ? `${oracle.fault} on the oracle` : 'printed nothing for the oracle'
    throw new UsageError(
      `the filter "${visibleLine(filter)}" ${fault}${quoted(oracle.said)}. It must read stdin and print the text to compare.`,
    )
  }
  const output = await run('actual')
  if (!output.fault) return { expected: oracle.stdout, actual: output.stdout }
  return rejected(
    'bytes',
    `the filter ${output.fault} on the output${quoted(output.said)}`,
    beyondOneLine(output.said),
  )
}

async function askChecker(
  checker: string,
  files: Files,
  scratch: string,
  context: CompareContext,
): Promise<Outcome> {
  // A placeholder comes quoted, so quotes around one are taken away.
  const command = checker.replace(
    /(?<!\$)(["']?)\{(expected|actual)\}\1/g,
    (_text, _quote, side: keyof Files) => quoteForShell(files[side]),
  )
  const log = join(scratch, 'checker')
  const { fault, unusable } = await runShell(command, { stdout: log, stderr: log }, context)
  if (!fault) return { comparison: { equal: true, as: 'checker' } }
  const said = readStart(log)
  if (unusable) {
    throw new UsageError(
      `the checker "${visibleLine(checker)}" could not start${quoted(said)}. Check its name and path.`,
    )
  }
  return rejected('checker', `the checker ${fault}${quoted(said)}`, beyondOneLine(said))
}

function readStart(path: string): string {
  return sliceOf({ path }, 0, Math.min(MOST_SAID, sizeOf({ path }))).toString()
}

function quoted(said: string): string {
  const [first] = said.trim().split(/\r?\n/, 1)
  return first ? `: ${shorten(visibleLine(first), 200)}` : ''
}

/** What a command said, unless the summary already holds it all. */
function beyondOneLine(said: string): string {
  return said.trim().includes('\n') || said.length > 200 ? said : ''
}
