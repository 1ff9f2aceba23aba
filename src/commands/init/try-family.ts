import { join } from 'node:path'
import { statOrNothing } from '../../base/stat.js'
import type { TestResult } from '../../report/report.js'
import type { Config } from '../../suite/config-schema.js'
import { stemOf } from '../../suite/file-names.js'
import { escapeGlob } from '../../suite/find-files.js'
import type { Family } from './companions.js'
import { type Invocation, scratchInvocations, stdoutInvocations, writtenName } from './invocations.js'
import { KEY, type Link } from './pairing.js'
import { passesIn, TEST_SECONDS, type Trial } from './trial.js'

const FIRST_SAMPLE = 4
const WIDER_SAMPLE = 500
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

/** A few tests may not show that others end in an error on purpose, or have further outputs. */
export async function widened(
  family: Family,
  { invocation }: Attempt,
  context: TrialContext,
): Promise<Invocation> {
  const tests = spread(family.tests, WIDER_SAMPLE)
  return (await withAllowances(family, invocation, tests, context)).invocation
}

async function* invocationsOf(
  family: Family,
  sample: readonly Link[],
  context: TrialContext,
): AsyncGenerator<Invocation> {
  yield* stdoutInvocations(family, context.program)
  for (const invocation of scratchInvocations(family, context.program)) {
    const written = await filesWritten(family, invocation, sample.slice(0, 1), context)
    const likeliest = writtenName(family.main)
    const results = family.results.flatMap((oracles) =>
      writtenName(oracles) === likeliest ||
      !(written.includes(writtenName(oracles)) || written.includes(likeliest))
        ? []
        : [[writtenName(oracles), oracles] as const],
    )
    if (written.includes(likeliest)) yield { ...invocation, writes: likeliest, results }
    else {
      if (results.length > 0 || family.main.shape !== 'named') yield { ...invocation, results }
      for (const writes of written.slice(0, MOST_WRITTEN_FILES)) yield { ...invocation, writes, results }
    }
  }
  const [usual] = stdoutInvocations(family, context.program).filter(({ words }) => words.length > 0)
  if (usual && family.main.shape !== 'inline')
    yield { ...usual, words: [...usual.words, '{work}/output'], writes: 'output' }
}

/** The names of the files that one test writes, with placeholders for the test's own name. */
async function filesWritten(
  family: Family,
  invocation: Invocation,
  tests: readonly Link[],
  context: TrialContext,
): Promise<string[]> {
  const config = context.configFor(family, { ...invocation, exit: 'any', stderr: 'ignore' }, tests)
  const [result] = await context.trial.run({ ...config, outputs: { '**': '.no-such-oracles' } })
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
    const seconds = tests.length > FIRST_SAMPLE ? TEST_SECONDS : undefined
    const results = await context.trial.run(context.configFor(family, tried, tests), seconds)
    return { invocation: tried, results, share: passesIn(results) / Math.max(1, results.length) }
  }
  const strict = await attempt(invocation)
  const stopped = strict.results.filter(({ error }) => error === 'exit-status' || error === 'stderr')
  if (stopped.length === 0 || !context.trial.hasTimeLeft) return strict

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
    const loose = await attempt({ ...invocation, exit, stderr })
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
