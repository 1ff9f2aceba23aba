import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { relativePath } from '../../base/paths.js'
import { withSession } from '../../process/session.js'
import type { TestResult } from '../../report/report.js'
import type { Config, Settings } from '../../suite/config-schema.js'
import { findFiles } from '../../suite/find-files.js'
import { flatLayout } from '../../suite/layouts/flat.js'
import { newSettings } from '../config-editing/config-file.js'
import { chooseSuites, type GuessedSuite } from './choose-suites.js'
import { allowsStatuses, withExitOverrides } from './exit-overrides.js'
import { findLinks } from './find-pairings.js'
import { literalGlob } from './input-selection.js'
import { pathsNamedBy } from './program-paths.js'
import { type InitFolders, ScratchCopy } from './scratch-copy.js'
import { isFlatLayout, sampleConfig, type TestFolder, wholeConfig } from './suite-config.js'
import { filesOf } from './suite-files.js'
import { TrialRunner } from './trial-runner.js'
import type { TrialSetup } from './try-invocation.js'

/** What a folder without an oracle.yml holds, and the settings that describe it. */
export interface FoundLayout {
  readonly kind: 'empty' | 'flat' | 'tree' | 'pairs'
  readonly config: Config
  /** All files of the test folder, relative to it. */
  readonly files: readonly string[]
  readonly suites: readonly GuessedSuite[]
  /** The results of running `config` in a scratch copy. Absent when there was no trial. */
  readonly results?: readonly TestResult[]
  readonly isTooLargeToTry?: boolean
}

interface LayoutRequest extends InitFolders {
  /** The command of the program under test, as it would be typed in `cwd`. */
  readonly program?: string
  readonly tries: boolean
  readonly signal?: AbortSignal
}

export async function findSuiteLayout(request: LayoutRequest): Promise<FoundLayout> {
  const { root, cwd, program, tries, signal } = request
  const files = existsSync(root) ? findFiles(root, ['**'], { skipsBrokenLinks: true }) : []
  const testFolder = { ...request, files }
  if (program === undefined || !tries || files.length === 0) return guessLayout(testFolder)
  return withSession(async (session) => {
    const copy = new ScratchCopy(session.scratch.newPath(), request)
    if (!copy.fill(pathsNamedBy(program, cwd)))
      return { ...(await guessLayout(testFolder)), isTooLargeToTry: true }
    const trial = new TrialRunner(copy, request, session, signal)
    const configFor: TrialSetup['configFor'] = (suiteFiles, invocation, tests) => ({
      ...newSettings(),
      ...sampleConfig({ suiteFiles, invocation }, tests, testFolder),
    })
    const layout = await guessLayout(testFolder, { trial, root, program, configFor })
    if (layout.kind === 'empty') return layout
    const run = (config: Config): Promise<readonly TestResult[]> => trial.run({ ...newSettings(), ...config })
    const results = await run(layout.config)
    if (!allowsStatuses(layout.config)) return { ...layout, results }
    const config = withExitOverrides(layout.config, results, root)
    return { ...layout, config, results: await run(config) }
  })
}

async function guessLayout(testFolder: TestFolder, context?: TrialSetup): Promise<FoundLayout> {
  const { root, files, program } = testFolder
  if (existsSync(join(root, 'Scripts')) && files.some((file) => /^Scripts\/[^/]+$/.test(file))) {
    return { kind: 'tree', config: { program }, files, suites: [] }
  }
  const suites = await chooseSuites(findLinks(root, files), program ?? '', context)
  const found = { files, suites }
  if (suites.length === 0 && !files.some((file) => file.endsWith('.in')))
    return { kind: 'empty', config: {}, ...found }
  if (isFlatLayout(suites)) return { kind: 'flat', config: { program }, ...found }
  const config = wholeConfig(suites, testFolder)
  return {
    kind: 'pairs',
    config: { ...config, suites: [...(config.suites ?? []), ...newFlatTests(suites, config, testFolder)] },
    ...found,
  }
}

/** Without an oracle.yml, every NAME.in is a test. This keeps them as tests, unless another suite uses such files. */
function newFlatTests(
  suites: readonly GuessedSuite[],
  config: Config,
  { root, cwd, files }: TestFolder,
): Settings[] {
  const used = suites.flatMap(({ suiteFiles }) => filesOf(suiteFiles))
  // A name such as config.h.in is a template for the build.
  const inputs = files.filter((file) => /(^|\/)[^./]+\.in$/.test(file))
  const isOtherShape = suites.some(({ suiteFiles }) => suiteFiles.main.shape !== 'named')
  if (inputs.length === 0 || isOtherShape || used.some((file) => file.endsWith('.in'))) return []
  const { command, stdin, exit, stderr, outputs } = flatLayout(config.program, cwd).settings
  return [
    {
      inputs: inputs.map(literalGlob),
      command: command?.replace(' {args}', ''),
      cwd: relativePath(root, cwd),
      stdin,
      exit,
      stderr,
      outputs,
    },
  ]
}
