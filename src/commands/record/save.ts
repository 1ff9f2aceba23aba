import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { shownPath } from '../../base/paths.js'
import { UsageError } from '../../base/usage-error.js'
import { removeFile, writeDurably } from '../../oracle/atomic-write.js'
import type { Config } from '../../suite/config-schema.js'
import { findFiles } from '../../suite/find-files.js'
import { FLAT_INPUTS } from '../../suite/layouts/flat.js'
import { loadSuite } from '../../suite/load-suite.js'
import { readConfig } from '../../suite/read-config.js'
import { configPath, configText, newSettings, writeConfig } from '../config-editing/config-file.js'
import { toYaml, withValue } from '../config-editing/yaml-edit.js'
import { RECORDED_FOLDER } from './observe.js'
import type { SuiteEntry } from './suite-entry.js'
import { unusedName } from './test-name.js'

/** A clone must get every input and oracle byte for byte, even where the project ignores *.log or *.dat. */
const GIT_FILES = {
  '.gitignore': '!*\n/*/*.bad\n/*/*.diffs\n/*/outputs/**/*.bad\n/*/outputs/**/*.diffs\n',
  '.gitattributes': '* -text\n',
}

interface Destination {
  readonly config: Config
  readonly ids: readonly string[]
}

/**
 * Reads the folder to record into. It throws if the folder is broken, or if one more suite would hide or change
 * its tests.
 */
export async function inspectDestination(root: string): Promise<Destination> {
  if (statSync(root, { throwIfNoEntry: false })?.isFile()) {
    throw new UsageError(
      `${shownPath(root)} is a file. Name a test folder before "--", and the command after it.`,
    )
  }
  const path = configPath(root)
  const config = existsSync(path) ? readConfig(path).config : newSettings()
  const obstacle = obstacleIn(root, config)
  if (obstacle) {
    throw new UsageError(
      `Cannot record into ${shownPath(root)}: ${obstacle}. Name another folder, as in "oracle-regress record recorded-tests -- COMMAND".`,
    )
  }
  return { config, ids: config.suites ? await idsIn(root) : [] }
}

function obstacleIn(root: string, { inputs, suites }: Config): string | undefined {
  if (inputs) return 'the "inputs" at the top of its oracle.yml would apply to the new test too'
  if (suites || !existsSync(root)) return undefined
  if (readdirSync(root).includes('Scripts')) return 'a suite in oracle.yml would hide the tests in Scripts/'
  const [flat] = findFiles(root, [FLAT_INPUTS], { ignore: [`${RECORDED_FOLDER}/**`] })
  return flat && `a suite in oracle.yml would hide its NAME.in tests, such as ${flat}`
}

async function idsIn(root: string): Promise<string[]> {
  return (await loadSuite({ dir: root, withoutProgram: true })).tests.map(({ id }) => id)
}

/**
 * Adds a suite under an unused name and returns that name. On any error it leaves the folder as it was. The caller
 * must hold the folder's lock.
 */
export async function saveEntry(
  root: string,
  wanted: string,
  entryFor: (name: string) => SuiteEntry,
): Promise<string> {
  const { config, ids } = await inspectDestination(root)
  const taken = new Set(ids.map((id) => id.split(/[/:]/)[0]?.toLowerCase()))
  const recordedPath = (name: string): string => join(root, RECORDED_FOLDER, name)
  const name = unusedName(
    wanted,
    (tried) => taken.has(tried.toLowerCase()) || existsSync(recordedPath(tried)),
  )
  const { settings, files } = entryFor(name)
  const path = configPath(root)
  const start = configText(root) + (existsSync(path) ? '' : toYaml(config))
  const text = withValue(start, ['suites', config.suites?.length ?? 0], settings)
  const earlier = existsSync(path) ? readFileSync(path) : undefined
  try {
    for (const [file, content] of files) {
      writeDurably(join(root, file), content)
      if ('path' in content && statSync(content.path).mode & 0o100) chmodSync(join(root, file), 0o755)
    }
    writeConfig(root, text)
    requireOnlyAdded(name, new Set(ids), await idsIn(root))
  } catch (error) {
    if (earlier) writeDurably(path, { bytes: earlier })
    else removeFile(path)
    rmSync(recordedPath(name), { recursive: true, force: true })
    throw error
  }
  for (const [file, lines] of Object.entries(GIT_FILES)) {
    if (!existsSync(recordedPath(file))) writeDurably(recordedPath(file), { bytes: Buffer.from(lines) })
  }
  return name
}

function requireOnlyAdded(name: string, before: ReadonlySet<string>, after: readonly string[]): void {
  const stray = after.find((id) => !before.has(id) && id !== name && !id.startsWith(`${name}:`))
  if (stray === undefined) return
  throw new UsageError(
    `another suite would take one of its files for the test "${stray}". Add "exclude: ${RECORDED_FOLDER}/**" to that suite.`,
  )
}
