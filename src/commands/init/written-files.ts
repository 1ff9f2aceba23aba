import { stemOf } from '../../suite/file-names.js'
import { escapeGlob } from '../../suite/find-files.js'
import { type Invocation, writtenName } from './invocations.js'
import { type FileLink, MATRIX_KEY } from './pairing.js'
import type { SuiteFiles } from './suite-files.js'
import type { TrialSetup } from './try-invocation.js'

const MOST_WRITTEN_FILES = 4

/** The ways to match the oracles with outputs, given the files that one test wrote. */
export function outputChoices(
  { main, results: others }: SuiteFiles,
  written: readonly string[],
  test?: FileLink,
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
export async function filesWritten(
  suiteFiles: SuiteFiles,
  invocation: Invocation,
  tests: readonly FileLink[],
  context: TrialSetup,
): Promise<string[]> {
  const config = context.configFor(suiteFiles, { ...invocation, exit: 'any', stderr: 'ignore' }, tests)
  const suites = config.suites?.map((suite) => ({ ...suite, outputs: { '**': '.no-such-oracles' } }))
  const [result] = await context.trial.run({ ...config, suites })
  const [{ input = '', key = undefined } = {}] = tests
  const [own, placeholder] = key === undefined ? [stemOf(input), '{stem}'] : [key, `{${MATRIX_KEY}}`]
  const hasOwnName = suiteFiles.main.shape === 'named' || key !== undefined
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
