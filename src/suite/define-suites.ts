import { existsSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { shownPath } from '../base/paths.js'
import { UsageError } from '../base/usage-error.js'
import type { KeyPath } from '../base/validate.js'
import type { Config, Settings } from './config-schema.js'
import type { Definition, Override } from './definition.js'
import { CONFIG_NAMES } from './file-names.js'
import { findFiles } from './find-files.js'
import { layered } from './layer-settings.js'
import { FLAT_INPUTS, flatLayout } from './layouts/flat.js'
import { treeLayout } from './layouts/tree.js'
import type { ConfigFile } from './read-config.js'
import type { Suite } from './test-case.js'
import { withProgram } from './with-program.js'

interface DefinedSuites {
  readonly layout: Suite['layout']
  readonly definitions: readonly Definition[]
  readonly config: Config
}

interface DefineOptions {
  readonly root: string
  readonly flags: Config
  readonly baseDir: string
  readonly withoutProgram: boolean
}

/**
 * Detects a folder's layout, and defines its suites. Later settings win: preset, top of oracle.yml, `flags`,
 * suite.
 */
export async function defineSuites({
  root,
  flags,
  baseDir,
  withoutProgram,
}: DefineOptions): Promise<DefinedSuites> {
  const file = await configFileIn(root)
  const { config } = file
  const { suites, ...top } = config
  const program = (flags.program ?? top.program)?.trim()
  const defaults = layered(top, flags)
  const completed = (definitions: readonly Definition[]): readonly Definition[] =>
    withoutProgram && program === undefined ? definitions : withProgram(definitions, program, top.command)
  const whereAtTop: Definition['where'] = (key) => file.locate([key])
  const overridesAt = (path: KeyPath, { overrides = [] }: Settings): Override[] =>
    overrides.map(({ match, ...settings }, index) => ({
      match,
      settings,
      where: (key) => file.locate([...path, 'overrides', index, key]),
    }))
  const topOverrides = overridesAt([], top)

  if (suites || (top.inputs && top.outputs)) {
    const definitions = (suites ?? [{}]).map(
      (suite: Settings, index): Definition => ({
        settings: layered(defaults, suite),
        overrides: [...topOverrides, ...overridesAt(['suites', index], suite)],
        fallbackName: `suite-${index + 1}`,
        isWritten: (key) => key in suite || key in top,
        where: (key) =>
          suites && (key in suite || !(key in top)) ? file.locate(['suites', index, key]) : whereAtTop(key),
      }),
    )
    return { layout: 'config', definitions: completed(definitions), config }
  }

  const isTree = statSync(join(root, 'Scripts'), { throwIfNoEntry: false })?.isDirectory() === true
  if (!isTree && !top.inputs && !(program ?? top.command) && findFiles(root, [FLAT_INPUTS]).length === 0) {
    throw new NoTestsError(root)
  }
  const { settings, preset } = isTree ? treeLayout(root, defaults.shell) : flatLayout(program, baseDir)
  const definition = {
    settings: layered(settings, defaults),
    preset,
    overrides: topOverrides,
    isWritten: (key: keyof Settings) => key in top,
    where: whereAtTop,
  }
  return { layout: isTree ? 'tree' : 'flat', definitions: completed([definition]), config }
}

export const HOW_TO_START =
  'To adopt inputs and expected outputs that you have, run "oracle-regress init". To make a first test, run "oracle-regress record -- COMMAND".'

/** A folder with no tests. That is a mistake for most commands, and the starting point for `init`. */
export class NoTestsError extends UsageError {
  constructor(root: string) {
    const folder = root === process.cwd() ? root : shownPath(root)
    super(
      `No tests found in ${folder}. A test folder holds an oracle.yml with suites, scripts in Scripts/, or NAME.in files. Name another folder. ${HOW_TO_START}`,
    )
  }
}

async function configFileIn(root: string): Promise<ConfigFile> {
  const [path, second] = CONFIG_NAMES.map((name) => join(root, name)).filter((name) => existsSync(name))
  if (second) throw new UsageError(`${shownPath(root)} holds both oracle.yml and oracle.yaml. Keep one.`)
  if (!path) return { config: {}, locate: () => shownPath(root) }
  const { readConfig } = await import('./read-config.js')
  return readConfig(path)
}
