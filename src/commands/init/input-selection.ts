import { posix } from 'node:path'
import type { Settings } from '../../suite/config-schema.js'
import { escapeGlob, globMatcher } from '../../suite/find-files.js'

interface WantedInputs {
  /** Paths of files, or of folders if `isFolder` is set. */
  readonly inputs: readonly string[]
  /** Globs of their names, such as `*.dat`. Only `*` is special in them. */
  readonly kinds: readonly string[]
  readonly isFolder: boolean
  /** Whether an input in a folder that is added later would find its oracle. */
  readonly isPortable: boolean
  /** The suite's own oracles, which a glob may match without harm. */
  readonly oracles: ReadonlySet<string>
}

type InputSelection = Required<Pick<Settings, 'inputs'>> & Pick<Settings, 'exclude'>

/**
 * The shortest `inputs` and `exclude` that select exactly these inputs. A tie goes to the globs that would include
 * more tests added later.
 */
export function selectionOf(wanted: WantedInputs, files: readonly string[]): InputSelection {
  const { inputs, kinds, isFolder, isPortable, oracles } = wanted
  const entries = isFolder ? [...new Set(files.flatMap(foldersAbove))] : files
  const own = new Set(inputs)
  const folders = [...new Set(inputs.map(posix.dirname))]
  const top = literalGlob(sharedFolder(folders))
  const depths = [
    ...new Set(
      folders.map((folder) =>
        posix.relative(`/${sharedFolder(folders)}`, `/${folder}`).replace(/[^/]+/g, '*'),
      ),
    ),
  ]
  const places = [
    ...(isPortable ? [['**'], [`${top}/**`]] : []),
    depths.map((depth) => posix.join(top, depth)),
    folders.map(literalGlob),
  ]
  const start = sharedStart(inputs.map((input) => posix.basename(input)))
  const globs = (names: readonly string[]): string[] =>
    names.map((name) => name.split('*').map(escapeGlob).join('*'))
  const narrowed = globs(kinds.map((kind) => kind.replace(/^\*/, () => `${start}*`)))
  const canNarrow =
    inputs.length > 1 && inputs.map((input) => posix.basename(input)).every(globMatcher(narrowed))
  const names = canNarrow ? [globs(kinds), narrowed] : [globs(kinds)]

  const slashed = (glob: string): string => (isFolder ? `${glob}/` : glob)
  const choices = names.flatMap((each) =>
    places.map((place): InputSelection => {
      const all = place.flatMap((folder) => each.map((name) => posix.join(folder, name)))
      const matched = entries
        .filter(globMatcher(all))
        .filter((entry) => !own.has(entry) && !oracles.has(entry))
      return {
        inputs: all.map(slashed),
        exclude: matched.length > 0 ? shortList(matched, [...inputs, ...oracles]) : undefined,
      }
    }),
  )
  const length = ({ inputs: list, exclude = [] }: InputSelection): number => list.length + exclude.length
  const listed = { inputs: inputs.map(literalGlob).map(slashed) }
  // A plain list would miss tests that are added later, so a glob is preferred even if it is somewhat longer.
  const [best = listed] = choices.toSorted((a, b) => length(a) - length(b))
  return length(best) <= 2 * inputs.length + 2 ? best : listed
}

/**
 * A glob that matches only this path. The characters + and @ stay unescaped: they are special only before a
 * bracket, and an escape would make a folder's name count as a glob.
 */
export function literalGlob(path: string): string {
  return escapeGlob(path).replace(/\[([+@])\]/g, '$1')
}

/**
 * Shortens a list for `exclude`. A folder replaces the paths in it if it holds several of them and nothing in
 * `kept`.
 */
function shortList(paths: readonly string[], kept: readonly string[]): string[] {
  const needed = new Set(kept.flatMap((path) => [path, ...foldersAbove(path)]))
  const counts = new Map<string, number>()
  for (const folder of paths.flatMap(foldersAbove)) counts.set(folder, (counts.get(folder) ?? 0) + 1)
  const short = paths.map(
    (path) =>
      foldersAbove(path).find((folder) => !needed.has(folder) && (counts.get(folder) ?? 0) > 1) ?? path,
  )
  return [...new Set(short)].map(literalGlob)
}

/** The folders that contain a path, outermost first. */
function foldersAbove(path: string): string[] {
  return [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index))
}

function sharedFolder(folders: readonly string[]): string {
  return sharedPrefix(folders.map((folder) => `${folder}/`)).replace(/\/?[^/]*$/, '') || '.'
}

/** The whole words that all names start with: test_1 and test_12 share test_. */
function sharedStart(names: readonly string[]): string {
  const prefix = sharedPrefix(names)
  const isNumbered = names.every((name) => /^\d/.test(name.slice(prefix.length)))
  return isNumbered ? prefix.replace(/\d+$/, '') : prefix.replace(/[^._-]*$/, '')
}

function sharedPrefix([first = '', ...others]: readonly string[]): string {
  let prefix = first
  for (const other of others) while (!other.startsWith(prefix)) prefix = prefix.slice(0, -1)
  return prefix
}
