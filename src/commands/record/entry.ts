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
import { commandText } from './command-text.js'
import { type Input, type Observation, type Output, RECORDED } from './observe.js'
import { placeOf } from './whereabouts.js'

const DEFAULT_TIMEOUT_SECONDS = 300
const SLOWER_MACHINE = 5

/** How a call is to be replayed. */
export interface Recipe {
  /** In the folder of the call, and not in a scratch folder. Only for a command that writes no file. */
  readonly runsInPlace: boolean
  readonly inputs: readonly Input[]
  readonly outputs: readonly Output[]
}

export interface Context {
  readonly seen: Observation
  /** The top of oracle.yml, which the new suite inherits. */
  readonly defaults: Config
  /** From --shell. */
  readonly shell?: ShellName
  /** The files and folders of --input. */
  readonly asked?: readonly string[]
  readonly env: Readonly<Record<string, string>>
  readonly matrix: Readonly<Record<string, string[]>>
}

/** A suite for oracle.yml, and the files that it names, by their paths in the test folder. */
export interface Entry {
  readonly settings: Settings
  readonly files: ReadonlyMap<string, Content>
}

/** The settings that say what runs, and where. */
export function launchSettings(context: Context, recipe: Recipe): Settings {
  const { seen, defaults, matrix, shell = defaults.shell ?? DEFAULT_SHELL } = context
  const { where, call } = seen
  const { runsInPlace } = recipe
  const command = commandText(seen, runsInPlace, Object.keys({ ...defaults.matrix, ...matrix }), shell)
  const folders = runsInPlace ? [] : foldersToMake(seen, recipe)
  const mkdir = [shell === 'cmd' ? 'mkdir' : 'mkdir -p', ...folders.map((folder) => quoteWord(folder, shell))]
  return {
    command: folders.length > 0 ? `${mkdir.join(' ')} && ${command}` : command,
    shell,
    cwd: runsInPlace ? relativePath(where.root, where.cwd) : posix.join('{work}', placeOf(where, where.cwd)),
    exit: call.exit.code || (defaults.exit === undefined ? undefined : 0),
    stderr: call.isMerged ? 'merge' : defaults.stderr && 'fail',
  }
}

/** Folders that the program found ready, and that no copied file brings with it. */
function foldersToMake({ where, foldersBefore }: Observation, { inputs, outputs }: Recipe): string[] {
  const cwd = placeOf(where, where.cwd)
  const ready = new Set([...foldersBefore].map((path) => placeOf(where, path)))
  for (const place of where.outside.values()) ready.add(posix.dirname(place))
  const wanted = [
    ...outputs.filter(({ kind }) => kind === 'file').flatMap(({ name }) => ancestorsOf(name)),
    ...where.mentions.filter(({ path }) => foldersBefore.has(path)).map(({ path }) => placeOf(where, path)),
  ].filter((place) => ready.has(place))
  const made = [cwd, ...inputs.map(({ place }) => place)]
  return [...new Set(wanted)]
    .filter(
      (place) => ![...made, ...wanted.filter((other) => other !== place)].some((at) => isInside(place, at)),
    )
    .map((place) => relativePath(cwd, place).replace(/^-/, './-'))
}

function ancestorsOf(place: string): string[] {
  const parent = posix.dirname(place)
  return parent === '.' ? [] : [parent, ...ancestorsOf(parent)]
}

export function entryFor(name: string, context: Context, recipe: Recipe): Entry {
  const { seen, defaults, env, matrix } = context
  const home = `${RECORDED}/${name}`
  const files = new Map<string, Content>()
  const saved = (path: string, content: Content): string => {
    files.set(`${home}/${path}`, content)
    return `${home}/${path}`
  }
  const copies = recipe.inputs.flatMap((input) => {
    if (input.isLive()) return liveCopy(input, seen)
    saved(`inputs/${input.place}`, { path: input.source })
    return literalPath(`${home}/inputs/${input.place.split('/')[0]}`)
  })
  const outputs = recipe.outputs.map(({ kind, name, content }): [string, string] => {
    if (kind === 'stream') return [name, saved(`${name}.txt`, content)]
    const key = /^std(out|err)$/.test(name) ? `./${name}` : literalPath(name)
    const { base, pattern } = fillGlob(key, {})
    const oracle = saved(`outputs/${name}${hasFailureEnding(name) && !pattern ? '.txt' : ''}`, content)
    return [key, pattern ? posix.join(home, 'outputs', base) : oracle]
  })
  const originals = recipe.inputs
    .filter((input) => mayBePartOfProgram(input, context))
    .map(({ place, path }) => [`${home}/inputs/${place}`, relativePath(seen.where.root, path)])
  const variables = { ...env, ...Object.fromEntries(Object.keys(matrix).map((key) => [key, `{${key}}`])) }
  const needsStdin = sizeOf(seen.call.stdin) > 0 || defaults.stdin !== undefined
  const timeout = Math.ceil(seen.call.seconds * SLOWER_MACHINE)
  const { command, shell, cwd, exit, stderr } = launchSettings(context, recipe)
  const settings = {
    name,
    command,
    shell: shell === defaults.shell ? undefined : context.shell,
    cwd,
    matrix: Object.keys(matrix).length > 0 ? matrix : undefined,
    env: Object.keys(variables).length > 0 ? variables : undefined,
    copy: copies.length > 0 || defaults.copy ? [...new Set(copies)] : undefined,
    'copied-from': originals.length > 0 ? Object.fromEntries(originals) : undefined,
    stdin: needsStdin ? saved('stdin.txt', seen.call.stdin) : undefined,
    exit,
    stderr,
    timeout:
      defaults.timeout !== 0 && timeout > (defaults.timeout ?? DEFAULT_TIMEOUT_SECONDS) ? timeout : undefined,
    'mask-paths': defaults['mask-paths'] === false || undefined,
    outputs: Object.fromEntries(outputs),
  }
  return { settings, files }
}

/** A saved file that the command found by itself, and left as it was, may be a template as well as an input. */
function mayBePartOfProgram({ path, wasChanged, isLive }: Input, { seen, asked = [] }: Context): boolean {
  const isNamed =
    seen.where.mentions.some((mention) => mention.path === path) ||
    asked.some((input) => isInside(input, path))
  return !wasChanged && !isNamed && !isLive() && isInside(seen.where.project, path)
}

/** `copy` keeps the folders of a path only from its first glob on, so the first folder is written as one. */
function liveCopy({ path, place }: Input, { where }: Observation): string[] {
  // The command names such a file where it lies.
  if (!isInside(where.base, path)) return []
  const [first = '', ...rest] = place.split('/').map(escapeGlob)
  const route = rest.length === 0 ? literalPath(place) : [`@(${first})`, ...rest].join('/')
  return [posix.join(relativePath(where.root, where.base), route)]
}

function literalPath(path: string): string {
  return isGlob(path) || /[{}]/.test(path) ? escapeGlob(path) : path
}
