import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { extname, join, resolve } from 'node:path'
import { type Content, sizeOf, sliceOf } from '../../base/content.js'
import { shorten, visibleLine } from '../../base/display.js'
import { quoteForShell } from '../../base/shell-quote.js'
import { UsageError } from '../../base/usage-error.js'
import { sameContent } from '../bytes.js'
import type { CompareContext, Outcome } from '../outcome.js'
import { Pace } from '../pace.js'
import type { Rules } from '../rules/rules.js'
import { rejected } from './rejected.js'
import { type Ending, runShell } from './shell.js'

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
  const run = async (name: string, stdin?: string): Promise<Ending & { path: string; said: string }> => {
    const [stdout, stderr] = [join(scratch, `${name}-filtered`), join(scratch, `${name}-errors`)]
    return {
      ...(await runShell(filter, { stdin, stdout, stderr }, context)),
      path: stdout,
      said: readStart(stderr),
    }
  }
  const oracle = await run('expected', files.expected)
  const refusal = (fault: string): UsageError =>
    new UsageError(
      `the filter "${visibleLine(filter)}" ${fault}${quoted(oracle.said)}. It must read stdin and print the text to compare.`,
    )
  if (oracle.fault) throw refusal(`${oracle.fault} on the oracle`)
  // Either of these would make any output equal to the oracle.
  if (sizeOf({ path: files.expected }) > 0 && readStart(oracle.path).trim() === '') {
    throw refusal('printed nothing for the oracle')
  }
  if (!oracle.drained && (await sameContent(oracle, await run('nothing'), new Pace(context.signal)))) {
    throw refusal('prints the same for the oracle as for no input at all')
  }
  const output = await run('actual', files.actual)
  if (!output.fault) return { expected: oracle.path, actual: output.path }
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
  if (!fault && checker.includes('{actual}')) return { comparison: { equal: true, as: 'checker' } }
  if (!fault) {
    throw new UsageError(
      `the checker "${visibleLine(checker)}" passed without being given the output. Add {expected} and {actual} to it.`,
    )
  }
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
