import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { relativePath } from '../../base/paths.js'
import { withSession } from '../../process/session.js'
import type { TestResult } from '../../report/report.js'
import type { Config, Settings } from '../../suite/config-schema.js'
import { findFiles } from '../../suite/find-files.js'
import { flatLayout } from '../../suite/layouts/flat.js'
import { newSettings } from '../common/config-file.js'
import { type ChosenSuite, chooseSuites } from './choose-suites.js'
import { filesOf } from './companions.js'
import { allowsStatuses, withExitOverrides } from './exit-overrides.js'
import { findLinks } from './find-pairings.js'
import { pathsNamedBy } from './program-paths.js'
import { type Places, ScratchCopy } from './scratch-copy.js'
import { literalGlob } from './selection.js'
import { isFlatLayout, type Setting, sampleConfig, wholeConfig } from './suite-config.js'
import { Trial } from './trial.js'
import type { TrialContext } from './try-family.js'

/** What a folder without an oracle.yml holds, and the settings that describe it. */
export interface Layout {
  readonly kind: 'empty' | 'flat' | 'tree' | 'pairs'
  readonly config: Config
  /** Relative to the root. */
  readonly files: readonly string[]
  readonly suites: readonly ChosenSuite[]
  /** Of the tests that ran under `config` in a scratch copy. Absent when there was no trial. */
  readonly results?: readonly TestResult[]
  readonly isTooLargeToTry?: boolean
}

interface Request extends Places {
  /** It is meant to run in `cwd`. */
  readonly program?: string
  readonly tries: boolean
  readonly signal?: AbortSignal
}

export async function recognise(request: Request): Promise<Layout> {
  const { root, cwd, program, tries, signal } = request
  const files = existsSync(root) ? findFiles(root, ['**'], { skipsBrokenLinks: true }) : []
  const setting = { ...request, files }
  if (program === undefined || !tries || files.length === 0) return guess(setting)
  return withSession(async (session) => {
    const copy = new ScratchCopy(session.scratch.newPath(), request)
    if (!copy.fill(pathsNamedBy(program, cwd))) return { ...(await guess(setting)), isTooLargeToTry: true }
    const trial = new Trial(copy, request, session, signal)
    const configFor: TrialContext['configFor'] = (family, invocation, tests) => ({
      ...newSettings(),
      ...sampleConfig({ family, invocation }, tests, setting),
    })
    const layout = await guess(setting, { trial, root, program, configFor })
    if (layout.kind === 'empty') return layout
    const run = (config: Config): Promise<readonly TestResult[]> => trial.run({ ...newSettings(), ...config })
    const results = await run(layout.config)
    if (!allowsStatuses(layout.config)) return { ...layout, results }
    const config = withExitOverrides(layout.config, results, root)
    return { ...layout, config, results: await run(config) }
  })
}

async function guess(setting: Setting, context?: TrialContext): Promise<Layout> {
  const { root, files, program } = setting
  if (existsSync(join(root, 'Scripts')) && files.some((file) => /^Scripts\/[^/]+$/.test(file))) {
    return { kind: 'tree', config: { program }, files, suites: [] }
  }
  const suites = await chooseSuites(findLinks(root, files), program ?? '', context)
  const found = { files, suites }
  if (suites.length === 0 && !files.some((file) => file.endsWith('.in')))
    return { kind: 'empty', config: {}, ...found }
  if (isFlatLayout(suites)) return { kind: 'flat', config: { program }, ...found }
  const config = wholeConfig(suites, setting)
  return {
    kind: 'pairs',
    config: { ...config, suites: [...(config.suites ?? []), ...newFlatTests(suites, config, setting)] },
    ...found,
  }
}

/** Every NAME.in was a test before there was an oracle.yml. It stays one, unless the tests use such files otherwise. */
function newFlatTests(
  suites: readonly ChosenSuite[],
  config: Config,
  { root, cwd, files }: Setting,
): Settings[] {
  const used = suites.flatMap(({ family }) => filesOf(family))
  // A name such as config.h.in is a template for the build.
  const inputs = files.filter((file) => /(^|\/)[^./]+\.in$/.test(file))
  const isOtherShape = suites.some(({ family }) => family.main.shape !== 'named')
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
