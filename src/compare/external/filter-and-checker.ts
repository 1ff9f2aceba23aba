import { mkdirSync, writeFileSync } from 'node:fs'
import { extname, join, resolve } from 'node:path'
import { type Content, sizeOf } from '../../base/content.js'
import { shorten, visibleLine } from '../../base/display.js'
import { UsageError } from '../../base/usage-error.js'
import type { Warning } from '../../base/warning.js'
import { hasWords } from '../../process/stderr-tail.js'
import { sameContent } from '../content/same-bytes.js'
import type { CompareContext, Outcome } from '../outcome.js'
import { Pauser } from '../pauser.js'
import type { Rules } from '../rules/rules.js'
import { needsThread } from '../threads/needs-thread.js'
import { compareInThread } from '../threads/pool.js'
import { rejected } from './rejected.js'
import { leadingText, type RunTool, type ToolResult, withToolRunner } from './run-tool.js'

type CompareContents = (
  expected: Content,
  actual: Content,
  rules: Rules,
  context: CompareContext,
) => Promise<Outcome>

interface BothContents {
  readonly expected: Content
  readonly actual: Content
}

/** Returns the path of a file that holds one side, since a command may need to seek in its input. */
type AsFile = (sides: BothContents, side: keyof BothContents) => string

/** Runs `filter`, if there is one, on both sides. Then `checker` decides, or `byRules` if there is no checker. */
export function compareByCommands(
  expected: Content,
  actual: Content,
  rules: Rules,
  context: CompareContext,
  byRules: CompareContents,
): Promise<Outcome> {
  const { filter, checker, ...otherRules } = rules
  const decide = async (run: RunTool, newPath: () => string): Promise<Outcome> => {
    const given = { expected, actual }
    // The files keep the oracle's extension, because tools often recognise a format by it.
    const asGiven = fileMaker(newPath, extname(context.name ?? ''))
    const sides = filter === undefined ? given : await filterBoth(filter, given, run, asGiven)
    if ('comparison' in sides) return sides
    if (checker !== undefined)
      return askChecker(checker, sides, run, filter === undefined ? asGiven : fileMaker(newPath, '-filtered'))
    if (!needsThread(sides.expected, sides.actual, rules, context))
      return byRules(sides.expected, sides.actual, rules, context)
    return compareInThread(sides.expected, sides.actual, otherRules, context)
  }
  return withToolRunner(context, async (runTool, newPath) => {
    const warnings = new Map<string, Warning>()
    const outcome = await decide(async (call) => {
      const result = await runTool(call)
      for (const warning of result.warnings) warnings.set(warning.message, warning)
      return result
    }, newPath)
    if (warnings.size === 0) return outcome
    const all = [...warnings.values(), ...(outcome.comparison.warnings ?? [])]
    return { ...outcome, comparison: { ...outcome.comparison, warnings: all } }
  })
}

/** Runs the filter on an oracle and passes its output to `use`. The output is deleted when `use` ends. */
export function withFiltered<Result>(
  oracle: Content,
  filter: string,
  context: CompareContext,
  use: (text: Content) => Promise<Result>,
): Promise<Result> {
  return withToolRunner(context, async (run, newPath) => {
    const asFile = fileMaker(newPath, extname(context.name ?? ''))
    return use(await filterOracle(filter, asFile({ expected: oracle, actual: oracle }, 'expected'), run))
  })
}

function fileMaker(newPath: () => string, ending: string): AsFile {
  let folder: string | undefined
  return (sides, side) => {
    const content = sides[side]
    if ('path' in content) return resolve(content.path)
    folder ??= newPath()
    mkdirSync(folder, { recursive: true })
    const path = join(folder, side + ending)
    writeFileSync(path, content.bytes)
    return path
  }
}

async function filterOracle(filter: string, path: string, run: RunTool): Promise<Content> {
  const apply = (stdin?: string): Promise<ToolResult> => run({ key: 'filter', template: filter, stdin })
  const oracle = await apply(path)
  const refusal = (fault: string): UsageError =>
    new UsageError(
      `the filter "${visibleLine(filter)}" ${fault}${quoted(oracle.unusable ?? oracle.message)}. It must read stdin and print the text to compare.`,
    )
  if (oracle.fault) throw refusal(`${oracle.fault} on the oracle`)
  // A filter that prints nothing, or ignores its input, would make every output equal to the oracle.
  if (sizeOf({ path }) > 0 && leadingText(oracle.stdout).trim() === '') {
    throw refusal('printed nothing for the oracle')
  }
  if (!oracle.stdinRead && (await sameContent(oracle.stdout, (await apply()).stdout, new Pauser()))) {
    throw refusal('prints the same for the oracle as for no input at all')
  }
  return oracle.stdout
}

async function filterBoth(
  filter: string,
  sides: BothContents,
  run: RunTool,
  asFile: AsFile,
): Promise<BothContents | Outcome> {
  const expected = await filterOracle(filter, asFile(sides, 'expected'), run)
  const output = await run({ key: 'filter', template: filter, stdin: asFile(sides, 'actual') })
  if (!output.fault) return { expected, actual: output.stdout }
  return rejected(
    'bytes',
    `the filter ${output.fault} on the output${quoted(output.message)}`,
    beyondOneLine(output.message),
  )
}

async function askChecker(
  checker: string,
  sides: BothContents,
  run: RunTool,
  asFile: AsFile,
): Promise<Outcome> {
  const files = { expected: asFile(sides, 'expected'), actual: asFile(sides, 'actual') }
  const { fault, unusable, message } = await run({ key: 'checker', template: checker, files })
  if (!fault && checker.includes('{actual}')) return { comparison: { equal: true, as: 'checker' } }
  if (!fault) {
    throw new UsageError(
      `the checker "${visibleLine(checker)}" passed without being given the output. Add {expected} and {actual} to it.`,
    )
  }
  if (unusable) throw new UsageError(`the checker "${visibleLine(checker)}" could not start: ${unusable}.`)
  return rejected('checker', `the checker ${fault}${quoted(message)}`, beyondOneLine(message))
}

function quoted(message: string): string {
  const first = message.split(/\r?\n/, 100).find(hasWords)
  return first ? `: ${shorten(visibleLine(first.trim()), 200)}` : ''
}

/** A command's message, or nothing if it is short enough for the summary to hold all of it. */
function beyondOneLine(message: string): string {
  return message.trim().includes('\n') || message.length > 200 ? message : ''
}
