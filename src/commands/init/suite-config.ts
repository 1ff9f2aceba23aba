import { posix } from 'node:path'
import { groupBy } from '../../base/group-by.js'
import { relativePath } from '../../base/paths.js'
import type { Config, Settings } from '../../suite/config-schema.js'
import { globMatcher } from '../../suite/find-files.js'
import type { GuessedSuite } from './choose-suites.js'
import { isFlat } from './find-pairings.js'
import { literalGlob, selectionOf } from './input-selection.js'
import { type FileLink, MATRIX_KEY } from './pairing.js'
import { fromAnywhere } from './program-paths.js'
import type { InitFolders } from './scratch-copy.js'
import { filesOf } from './suite-files.js'
import { settingsOf } from './suite-settings.js'

/** The folder that is being set up, and the program that is to run its tests. */
export interface TestFolder extends InitFolders {
  readonly program?: string
  /** All files of the test folder, relative to it. */
  readonly files: readonly string[]
}

/** An oracle.yml for a trial of only these tests of one suite. */
export function sampleConfig(
  suite: GuessedSuite,
  tests: readonly FileLink[],
  testFolder: TestFolder,
): Config {
  const program = programFor([suite], testFolder)
  const slash = suite.suiteFiles.main.shape === 'case-folder' ? '/' : ''
  const selection = numbered(tests) ?? { inputs: tests.map(({ input }) => literalGlob(input) + slash) }
  const settings = { ...selection, ...settingsFor(suite, program, testFolder) }
  return { program: usedBy([settings], program), suites: [settings] }
}

/** The shortest oracle.yml for these suites. */
export function wholeConfig(chosen: readonly GuessedSuite[], testFolder: TestFolder): Config {
  const program = programFor(chosen, testFolder)
  const taken = new Set(chosen.flatMap(({ suiteFiles }) => filesOf(suiteFiles)))
  const described = chosen.map((suite) => ({ ...suite, settings: settingsFor(suite, program, testFolder) }))
  const groups = groupBy(described, ({ settings, suiteFiles: { main } }) => [settings, main.shape])
  const suites = groups.map((group): Settings => {
    const [{ settings, suiteFiles }] = group
    const tests = group.flatMap((suite) => suite.suiteFiles.tests)
    const kinds = [...new Set(tests.map(({ kind }) => kind))]
    const untested = group.flatMap((suite) => testsWithoutOracle(suite, testFolder.files, taken))
    for (const file of untested) taken.add(file)
    const wanted = {
      inputs: [...tests.map(({ input }) => input), ...untested],
      kinds: kinds.includes('*') ? ['*'] : kinds,
      isFolder: suiteFiles.main.shape === 'case-folder',
      isPortable:
        (suiteFiles.main.shape !== 'case-folder' &&
          /^\{(dir|input)\}[^/]*(\/[^/]*)?$/.test(suiteFiles.main.template)) ||
        suiteFiles.main.shape === 'inline',
      oracles: new Set(group.flatMap(({ suiteFiles: { main } }) => main.links.map(({ file }) => file))),
    }
    return { ...(numbered(tests) ?? selectionOf(wanted, testFolder.files)), ...settings }
  })
  return { program: usedBy(suites, program), suites: withOwnNames(suites) }
}

/** Whether the flat layout runs these suites as they were chosen, so that oracle.yml need not list them. */
export function isFlatLayout(chosen: readonly GuessedSuite[]): boolean {
  return chosen.every(({ suiteFiles: { main, args, exit, stderr, alternatives }, invocation }) => {
    const isPlain =
      !exit && !stderr && !alternatives && (args?.template ?? '{dir}/{stem}.args') === '{dir}/{stem}.args'
    return isFlat(main) && isPlain && invocation.place === 'caller' && invocation.stdin === '{input}'
  })
}

/**
 * Inputs that become tests although they have no oracle yet: any NAME.in, and a file without an expectation in its
 * comments if most files like it have one.
 */
function testsWithoutOracle(
  { suiteFiles: { main, tests } }: GuessedSuite,
  files: readonly string[],
  taken: ReadonlySet<string>,
): string[] {
  if (main.shape !== 'inline' && main.kind !== '*.in') return []
  const folders = new Set(tests.map(({ input }) => posix.dirname(input)))
  const isAlike = globMatcher(`**/${main.kind}`)
  const found = files.filter(
    (file) => !taken.has(file) && isAlike(file) && (isFlat(main) || folders.has(posix.dirname(file))),
  )
  return main.shape === 'inline' && found.length > tests.length ? [] : found
}

function numbered(tests: readonly FileLink[]): Settings | undefined {
  const keys = tests.flatMap(({ key }) => key ?? [])
  if (keys.length === 0) return undefined
  const name =
    /[a-z]+/i.exec(posix.basename(tests[0]?.kind ?? '').replace(`{${MATRIX_KEY}}`, ''))?.[0] ?? 'test'
  return { name, matrix: { [MATRIX_KEY]: keys } }
}

function withOwnNames(suites: readonly Settings[]): Settings[] {
  return suites.map((suite, at) =>
    suite.name !== undefined && suites.slice(0, at).some(({ name }) => name === suite.name)
      ? { ...suite, name: `${suite.name}-${at + 1}` }
      : suite,
  )
}

function settingsFor(
  { suiteFiles, invocation }: GuessedSuite,
  program: string | undefined,
  { root, cwd }: TestFolder,
): Settings {
  return settingsOf(suiteFiles, invocation, program ?? '', relativePath(root, cwd))
}

function programFor(chosen: readonly GuessedSuite[], { program, cwd, root }: TestFolder): string | undefined {
  const staysHere = chosen.every(({ invocation }) => invocation.place === 'caller')
  return program === undefined || staysHere ? program : fromAnywhere(program, cwd, root)
}

function usedBy(suites: readonly Settings[], program: string | undefined): string | undefined {
  return suites.some(({ command }) => command?.includes('{program}')) ? program : undefined
}
