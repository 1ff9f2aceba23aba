import { join } from 'node:path'
import { statOrNothing } from '../../base/stat.js'
import type { TestResult } from '../../report/report.js'
import type { Config } from '../../suite/config-schema.js'
import { stemOf } from '../../suite/file-names.js'
import { escapeGlob } from '../../suite/find-files.js'
import type { Family } from './companions.js'
import { type Invocation, scratchInvocations, stdoutInvocations, writtenName } from './invocations.js'
import { KEY, type Link } from './pairing.js'
import { passesIn, type Trial } from './trial.js'

const FIRST_SAMPLE = 4
const WIDER_SAMPLE = 500
const RETRIED_FAILURES = 40
const MOST_WRITTEN_FILES = 4

export interface TrialContext {
  readonly trial: Trial
  readonly root: string
  readonly program: string
  /** An oracle.yml for these tests of a family. */
  configFor(family: Family, invocation: Invocation, tests: readonly Link[]): Config
}

export interface Attempt {
  readonly invocation: Invocation
  readonly results: readonly TestResult[]
  /** Of the tests that were tried, from 0 to 1. */
  readonly share: number
}

/** The invocation under which most of a few tests pass. Of equals, the likelier. */
export async function bestAttempt(family: Family, context: TrialContext): Promise<Attempt | undefined> {
  const sample = sampleOf(family, context.root)
  let best: Attempt | undefined
  for await (const invocation of invocationsOf(family, sample, context)) {
    const attempt = await withAllowances(family, invocation, sample, context)
    if (attempt.share > (best?.share ?? 0)) best = attempt
    if (best?.share === 1 || !context.trial.hasTimeLeft) break
  }
  return best
}

/** The first few tests may not show that others end in an error on purpose, or need another working folder. */
export async function widened(
  family: Family,
  { invocation }: Attempt,
  context: TrialContext,
): Promise<Invocation> {
  const results = await context.trial.run(
    context.configFor(family, invocation, spread(family.tests, WIDER_SAMPLE)),
  )
  const testsOf = (some: readonly TestResult[]): Link[] => {
    const names = new Set(some.map(({ id, input }) => input ?? id.slice(id.indexOf('=') + 1)))
    return family.tests.filter(({ input, key }) => names.has(key ?? input))
  }
  const failed = testsOf(results.filter(({ status, error }) => status !== 'passed' && error !== 'timeout'))
  if (failed.length === 0) return invocation
  const passed = testsOf(results.filter(({ status }) => status === 'passed'))
  const retried = spread(failed, RETRIED_FAILURES)
  const here = await withAllowances(family, invocation, retried, context)
  if (here.share === 1 || invocation.place !== 'caller') return here.invocation

  const beside = stdoutInvocations(family, context.program).find(
    ({ place, stdin, words }) =>
      place === 'beside' && stdin === invocation.stdin && words.length === invocation.words.length,
  )
  if (!beside || invocation.writes) return here.invocation
  const moved = { ...invocation, words: beside.words, place: beside.place }
  const there = await withAllowances(family, moved, retried, context)
  if (there.share <= here.share) return here.invocation
  const check = await context.trial.run(
    context.configFor(family, there.invocation, spread(passed, RETRIED_FAILURES)),
  )
  return passesIn(check) === check.length ? there.invocation : here.invocation
}

async function* invocationsOf(
  family: Family,
  sample: readonly Link[],
  context: TrialContext,
): AsyncGenerator<Invocation> {
  const onStdout = stdoutInvocations(family, context.program)
  // With several oracles for each test, one that passes alone must not stand for them all.
  const hasResults = family.results.length > 0
  if (!hasResults) yield* onStdout
  let writesResults = false
  for (const invocation of scratchInvocations(family, context.program)) {
    if (!context.trial.hasTimeLeft) return
    const written = await filesWritten(family, invocation, sample.slice(0, 1), context)
    const choices = outputChoices(family, written, sample[0])
    writesResults ||= choices.some(({ results = [] }) => results.length > 0)
    for (const choice of choices)
      if (!writesResults || choice.results?.length) yield { ...invocation, ...choice }
  }
  if (writesResults) return
  if (hasResults) yield* onStdout
  const usual = onStdout.find(({ words }) => words.length > 0)
  if (usual && family.main.shape !== 'inline')
    yield { ...usual, words: [...usual.words, '{work}/output'], writes: 'output' }
}

/** Which output each oracle may stand for, given the files that one test wrote. */
function outputChoices(
  { main, results: others }: Family,
  written: readonly string[],
  test?: Link,
): Pick<Invocation, 'writes' | 'results'>[] {
  const own = writtenName(main)
  const named = others
    .map((oracles) => [writtenName(oracles), oracles] as const)
    .filter(([name]) => name !== own)
  const results = named.filter(([name]) => written.includes(name))
  if (!written.includes(own)) {
    const unclaimed = written
      .filter((file) => !results.some(([name]) => name === file))
      .slice(0, MOST_WRITTEN_FILES)
    return [...(results.length > 0 ? [{ results }] : []), ...unclaimed.map((writes) => ({ writes, results }))]
  }
  const unwritten = named.filter((result) => !results.includes(result))
  const isOfThisTest = ([, { links }]: (typeof named)[number]): boolean =>
    links.some(({ input }) => input === test?.input)
  const printed = unwritten
    .filter(isOfThisTest)
    .slice(0, 1)
    .map(([, oracles]) => ['stdout', oracles] as const)
  return [
    {
      writes: own,
      results: [...results, ...unwritten.filter((result) => !isOfThisTest(result)), ...printed],
    },
  ]
}

/** The names of the files that one test writes, with placeholders for the test's own name. */
async function filesWritten(
  family: Family,
  invocation: Invocation,
  tests: readonly Link[],
  context: TrialContext,
): Promise<string[]> {
  const config = context.configFor(family, { ...invocation, exit: 'any', stderr: 'ignore' }, tests)
  const suites = config.suites?.map((suite) => ({ ...suite, outputs: { '**': '.no-such-oracles' } }))
  const [result] = await context.trial.run({ ...config, suites })
  const [{ input = '', key = undefined } = {}] = tests
  const [own, placeholder] = key === undefined ? [stemOf(input), '{stem}'] : [key, `{${KEY}}`]
  const hasOwnName = family.main.shape === 'named' || key !== undefined
  return (result?.outputs ?? [])
    .filter(({ status }) => status === 'missing')
    .map(({ name }) => {
      const isOwn =
        hasOwnName &&
        (key === undefined
          ? name.startsWith(own) && /^[._-]/.test(name.slice(own.length))
          : name.includes(own))
      return isOwn ? name.replace(own, placeholder) : escapeGlob(name)
    })
}

/** Allows stderr or an exit status only where that makes more tests match their oracles. */
async function withAllowances(
  family: Family,
  invocation: Invocation,
  tests: readonly Link[],
  context: TrialContext,
): Promise<Attempt> {
  const attempt = async (tried: Invocation): Promise<Attempt> => {
    const results = await context.trial.run(context.configFor(family, tried, tests))
    return { invocation: tried, results, share: passesIn(results) / Math.max(1, results.length) }
  }
  const strict = await attempt(invocation)
  const stopped = strict.results.filter(({ error }) => error === 'exit-status' || error === 'stderr')
  if (stopped.length === 0) return strict

  const known = typeof invocation.exit === 'object' ? invocation.exit : [0]
  const withStatuses = (results: readonly TestResult[]): Invocation['exit'] => {
    const statuses = [...new Set([...known, ...results.map(({ exitCode = 0 }) => exitCode)])].sort(
      (a, b) => a - b,
    )
    return family.exit || invocation.exit === 'any' || statuses.length === 1 ? invocation.exit : statuses
  }
  const exit = withStatuses(stopped)
  const hasStderr = stopped.some(({ stderr }) => stderr) && !family.stderr && invocation.stderr !== 'ignore'
  const choices = !hasStderr
    ? [invocation.stderr]
    : invocation.writes
      ? (['ignore'] as const)
      : invocation.stderr
        ? [invocation.stderr]
        : (['merge', 'ignore'] as const)
  let best = strict
  for (const stderr of choices) {
    if (best.share === 1 || (exit === invocation.exit && stderr === invocation.stderr)) break
    // With neither its message nor its status checked, a test of an error would check nothing.
    const isIgnored = stderr === 'ignore'
    const loose = await attempt({ ...invocation, exit: isIgnored ? invocation.exit : exit, stderr })
    const passed = loose.results.filter(({ status }) => status === 'passed')
    if (loose.share > best.share)
      best = { ...loose, invocation: { ...loose.invocation, exit: withStatuses(passed) } }
  }
  return best
}

/** A program that prints nothing would pass a test whose oracle is empty, however it was run. */
function sampleOf({ main }: Family, root: string): Link[] {
  const telling = main.links.filter(({ file }) => (statOrNothing(join(root, file))?.size ?? 0) > 0)
  return spread(telling.length > 0 ? telling : main.links, FIRST_SAMPLE)
}

function spread<Item>(items: readonly Item[], count: number): Item[] {
  const step = Math.max(1, items.length / count)
  return items.filter((_, at) => Math.floor(at / step) !== Math.floor((at - 1) / step))
}
