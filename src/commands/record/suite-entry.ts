import { posix } from 'node:path'
import { type Content, sizeOf } from '../../base/content.js'
import { isInside, relativePath } from '../../base/paths.js'
import { quoteWord } from '../../process/fill-command.js'
import type { ShellName } from '../../process/shell-names.js'
import { DEFAULT_SHELL } from '../../process/shells.js'
import type { Config, Settings } from '../../suite/config-schema.js'
import { hasFailureEnding } from '../../suite/file-names.js'
import { escapeGlob, isGlob } from '../../suite/find-files.js'
import { fillGlob } from '../../suite/placeholders.js'
import { DEFAULT_TIMEOUT_SECONDS } from '../../suite/test-command.js'
import { scratchPathOf } from './call-paths.js'
import { commandText } from './command-text.js'
import { type AvailableFile, type Observation, RECORDED_FOLDER, type RecordedOutput } from './observe.js'

/** The time limit of a recorded test leaves room for a machine that is this many times slower. */
const SLOWER_MACHINE = 5

/** How a recorded command is run again: where, with which files, and which outputs are checked. */
export interface ReplayPlan {
  /**
   * Whether it runs in the original working folder and not in a scratch folder. That is safe only if it writes no
   * file.
   */
  readonly runsInPlace: boolean
  readonly inputs: readonly AvailableFile[]
  readonly outputs: readonly RecordedOutput[]
}

export interface RecordContext {
  readonly observation: Observation
  /** The top of oracle.yml, which the new suite inherits. */
  readonly defaults: Config
  /** The value of --shell. */
  readonly shell?: ShellName
  /** The files and folders that --input names. */
  readonly asked?: readonly string[]
  readonly env: Readonly<Record<string, string>>
  readonly matrix: Readonly<Record<string, string[]>>
}

/** A suite for oracle.yml, and the files that it names, by their paths in the test folder. */
export interface SuiteEntry {
  readonly settings: Settings
  readonly files: ReadonlyMap<string, Content>
}

/** The settings that say what runs, and where. */
export function launchSettings(context: RecordContext, plan: ReplayPlan): Settings {
  const { observation, defaults, matrix, shell = defaults.shell ?? DEFAULT_SHELL } = context
  const { callPaths, commandRun } = observation
  const { runsInPlace } = plan
  const command = commandText(observation, runsInPlace, Object.keys({ ...defaults.matrix, ...matrix }), shell)
  const folders = runsInPlace ? [] : foldersToMake(observation, plan)
  const mkdir = [shell === 'cmd' ? 'mkdir' : 'mkdir -p', ...folders.map((folder) => quoteWord(folder, shell))]
  return {
    command: folders.length > 0 ? `${mkdir.join(' ')} && ${command}` : command,
    shell,
    cwd: runsInPlace
      ? relativePath(callPaths.root, callPaths.cwd)
      : posix.join('{work}', scratchPathOf(callPaths, callPaths.cwd)),
    exit: commandRun.exit.code || (defaults.exit === undefined ? undefined : 0),
    stderr: commandRun.isMerged ? 'merge' : defaults.stderr && 'fail',
  }
}

/** The folders that the test must create, because the program expects them and no copied file lies in them. */
function foldersToMake({ callPaths, foldersBefore }: Observation, { inputs, outputs }: ReplayPlan): string[] {
  const cwd = scratchPathOf(callPaths, callPaths.cwd)
  const ready = new Set([...foldersBefore].map((path) => scratchPathOf(callPaths, path)))
  for (const scratchPath of callPaths.outside.values()) ready.add(posix.dirname(scratchPath))
  const wanted = [
    ...outputs.filter(({ kind }) => kind === 'file').flatMap(({ name }) => ancestorsOf(name)),
    ...callPaths.mentions
      .filter(({ path }) => foldersBefore.has(path))
      .map(({ path }) => scratchPathOf(callPaths, path)),
  ].filter((scratchPath) => ready.has(scratchPath))
  const made = [cwd, ...inputs.map(({ scratchPath }) => scratchPath)]
  return [...new Set(wanted)]
    .filter(
      (scratchPath) =>
        ![...made, ...wanted.filter((other) => other !== scratchPath)].some((at) =>
          isInside(scratchPath, at),
        ),
    )
    .map((scratchPath) => relativePath(cwd, scratchPath).replace(/^-/, './-'))
}

function ancestorsOf(scratchPath: string): string[] {
  const parent = posix.dirname(scratchPath)
  return parent === '.' ? [] : [parent, ...ancestorsOf(parent)]
}

export function entryFor(name: string, context: RecordContext, plan: ReplayPlan): SuiteEntry {
  const { observation, defaults, env, matrix } = context
  const testFiles = `${RECORDED_FOLDER}/${name}`
  const files = new Map<string, Content>()
  const saved = (path: string, content: Content): string => {
    files.set(`${testFiles}/${path}`, content)
    return `${testFiles}/${path}`
  }
  const copies = plan.inputs.flatMap((input) => {
    if (input.isFromProject()) return copyFromProject(input, observation)
    saved(`inputs/${input.scratchPath}`, { path: input.source })
    return literalPath(`${testFiles}/inputs/${input.scratchPath.split('/')[0]}`)
  })
  const outputs = plan.outputs.map(({ kind, name, content }): [string, string] => {
    if (kind === 'stream') return [name, saved(`${name}.txt`, content)]
    const key = /^std(out|err)$/.test(name) ? `./${name}` : literalPath(name)
    const { base, pattern } = fillGlob(key, {})
    const oracle = saved(`outputs/${name}${hasFailureEnding(name) && !pattern ? '.txt' : ''}`, content)
    return [key, pattern ? posix.join(testFiles, 'outputs', base) : oracle]
  })
  const originals = plan.inputs
    .filter((input) => mayBePartOfProgram(input, context))
    .map(({ scratchPath, path }) => [
      `${testFiles}/inputs/${scratchPath}`,
      relativePath(observation.callPaths.root, path),
    ])
  const variables = { ...env, ...Object.fromEntries(Object.keys(matrix).map((key) => [key, `{${key}}`])) }
  const needsStdin = sizeOf(observation.commandRun.stdin) > 0 || defaults.stdin !== undefined
  const timeout = Math.ceil(observation.commandRun.seconds * SLOWER_MACHINE)
  const { command, shell, cwd, exit, stderr } = launchSettings(context, plan)
  const settings = {
    name,
    command,
    shell: shell === defaults.shell ? undefined : context.shell,
    cwd,
    matrix: Object.keys(matrix).length > 0 ? matrix : undefined,
    env: Object.keys(variables).length > 0 ? variables : undefined,
    copy: copies.length > 0 || defaults.copy ? [...new Set(copies)] : undefined,
    'copied-from': originals.length > 0 ? Object.fromEntries(originals) : undefined,
    stdin: needsStdin ? saved('stdin.txt', observation.commandRun.stdin) : undefined,
    exit,
    stderr,
    timeout:
      defaults.timeout !== 0 && timeout > (defaults.timeout ?? DEFAULT_TIMEOUT_SECONDS) ? timeout : undefined,
    'mask-paths': defaults['mask-paths'] === false || undefined,
    outputs: Object.fromEntries(outputs),
  }
  return { settings, files }
}

/**
 * A file that the command read without being told to, such as a template, may belong to the program. Its origin is
 * noted in `copied-from`, so that a run can warn when the original changes.
 */
function mayBePartOfProgram(
  { path, wasChanged, isFromProject }: AvailableFile,
  { observation, asked = [] }: RecordContext,
): boolean {
  const isNamed =
    observation.callPaths.mentions.some((mention) => mention.path === path) ||
    asked.some((input) => isInside(input, path))
  return !wasChanged && !isNamed && !isFromProject() && isInside(observation.callPaths.project, path)
}

/**
 * The entry of `copy` for a file that the test takes from the project. `copy` keeps the folders of a path only
 * from its first glob on, so the first folder is written as a glob.
 */
function copyFromProject({ path, scratchPath }: AvailableFile, { callPaths }: Observation): string[] {
  // A file outside the base folder needs no copy, because the command names it by its path in the project.
  if (!isInside(callPaths.base, path)) return []
  const [first = '', ...rest] = scratchPath.split('/').map(escapeGlob)
  const route = rest.length === 0 ? literalPath(scratchPath) : [`@(${first})`, ...rest].join('/')
  return [posix.join(relativePath(callPaths.root, callPaths.base), route)]
}

function literalPath(path: string): string {
  return isGlob(path) || /[{}]/.test(path) ? escapeGlob(path) : path
}
