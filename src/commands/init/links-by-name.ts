import { posix } from 'node:path'
import { type Group, groupBy } from '../../base/group-by.js'
import { stemOf } from '../../suite/file-names.js'
import { mayBeInput, namesOracle, roleByName } from './name-roles.js'
import { type FileLink, inputKindOf, pathFor } from './pairing.js'

/** A name that more inputs than this share does not tell which files belong together. */
const MOST_NAMESAKES = 20

/** Files whose name holds the stem of an input, beside it or in a folder one step from its own. */
export function linksByName(files: readonly string[]): FileLink[] {
  const inputsAt = new Map<string, string[]>()
  for (const input of files.filter(mayBeInput)) {
    const names = [...new Set([stemOf(input), posix.basename(input)])]
    for (const key of placesAround(input).flatMap((place) => names.map((name) => `${place}\0${name}`))) {
      const known = inputsAt.get(key) ?? []
      if (known.length <= MOST_NAMESAKES) inputsAt.set(key, [...known, input])
    }
  }
  const links = files.flatMap((file) => {
    const places = placesAround(file)
    const names = [...new Set([...piecesOf(posix.basename(file)), stemOf(file)])]
    const found = names
      .flatMap((name) => places.map((place) => inputsAt.get(`${place}\0${name}`) ?? []))
      .filter(({ length }) => length <= MOST_NAMESAKES)
    const inputs = [...new Set(found.flat())].filter((input) => input !== file)
    // a_big.ref belongs to a_big.c, and not to a.c.
    const sharedLength = (input: string): number =>
      (names.includes(posix.basename(input)) ? posix.basename(input) : stemOf(input)).length
    const hasLongerName = (input: string): boolean =>
      inputs.some(
        (other) => inputKindOf(other) === inputKindOf(input) && sharedLength(other) > sharedLength(input),
      )
    return inputs.filter((input) => !hasLongerName(input)).flatMap((input) => linkBetween(input, file) ?? [])
  })
  return withoutChance(withoutOtherTests(withoutWordsOfNames(links)), files)
}

/**
 * Drops links to a file that is better explained as an input. If most oracles end in _results.txt, then a_log.txt
 * with a_log_results.txt is a test, and not the log of a.txt.
 */
function withoutWordsOfNames(links: readonly FileLink[]): FileLink[] {
  const groups = groupBy(links, ({ template }) => template)
  const counts = new Map(groups.map((group) => [group[0].template, group.length]))
  const asInput = new Map<string, number>()
  for (const { input, template, role } of links) {
    if (namesOracle(role)) asInput.set(input, Math.max(asInput.get(input) ?? 0, counts.get(template) ?? 0))
  }
  return links.filter(
    ({ file, kind, template }) =>
      inputKindOf(file) !== kind || (asInput.get(file) ?? 0) <= (counts.get(template) ?? 0),
  )
}

/**
 * Drops links between folders that share only a few names by chance. In a real folder of oracles, most names match
 * an input.
 */
function withoutChance(links: readonly FileLink[], files: readonly string[]): FileLink[] {
  const sortOf = (file: string): string => posix.join(posix.dirname(file), inputKindOf(file))
  const sizes = new Map(groupBy(files, sortOf).map((group) => [sortOf(group[0]), group.length]))
  const isAcrossFolders = ({ input, file }: FileLink): boolean =>
    inputKindOf(input) === inputKindOf(file) && sortOf(input) !== sortOf(file)
  const isChance = (group: Group<FileLink>): boolean =>
    2 * group.length < (sizes.get(sortOf(group[0].file)) ?? 0)
  const chance = new Set(
    groupBy(links.filter(isAcrossFolders), ({ file, role }) => [sortOf(file), role])
      .filter(isChance)
      .flat(),
  )
  return links.filter((link) => !chance.has(link))
}

/**
 * The file's folder, and that folder with each one step left out. Two files are neighbours if they share one of
 * these.
 */
function placesAround(file: string): string[] {
  const steps = foldersOf(file)
  return [steps, ...steps.map((_, at) => steps.toSpliced(at, 1))].map((place) => place.join('/'))
}

function foldersOf(file: string): string[] {
  return file.split('/').slice(0, -1)
}

/** Every sequence of whole words in a name: a_b.c gives a, a_b, a_b.c, b, b.c and c. */
function piecesOf(name: string): string[] {
  const breaks = [...name.matchAll(/[._=-]/g)].map(({ index }) => index)
  const starts = [0, ...breaks.map((at) => at + 1)]
  return starts.flatMap((start) =>
    [...breaks, name.length].filter((end) => end > start).map((end) => name.slice(start, end)),
  )
}

function linkBetween(input: string, file: string): FileLink | undefined {
  const name = posix.basename(file)
  const named =
    withPlaceholder(name, posix.basename(input), '{name}') ?? withPlaceholder(name, stemOf(input), '{stem}')
  if (named === undefined) return undefined
  const template = `${folderTemplate(input, file)}/${named}`.replace(/\{dir\}\/\{name\}/, '{input}')
  if (pathFor(template, input) !== file) return undefined
  const ownFolders = foldersOf(file).filter((step) => !foldersOf(input).includes(step))
  const role = roleByName([...ownFolders, named.replace(/\{\w+\}/, ' ')].join(' '))
  return { input, file, template, role, shape: 'named', kind: inputKindOf(input) }
}

function withPlaceholder(name: string, part: string, placeholder: string): string | undefined {
  const isBreak = (at: number): boolean => /^[._=-]?$/.test(name.charAt(at))
  for (let at = name.indexOf(part); at >= 0; at = name.indexOf(part, at + 1)) {
    if (isBreak(at - 1) && isBreak(at + part.length))
      return name.slice(0, at) + placeholder + name.slice(at + part.length)
  }
  return undefined
}

function folderTemplate(input: string, file: string): string {
  const [from, to] = [posix.dirname(input), posix.dirname(file)]
  const route = posix.relative(`/${from}`, `/${to}`)
  if (route === '') return '{dir}'
  if (/^(\.\.\/)?[^/]+$/.test(route) && route !== '../..') return `{dir}/${route}`
  return to.endsWith(`/${from}`) ? `${to.slice(0, -from.length)}{dir}` : to
}

/** Drops links that would give a second role to the input or oracle of a clear pair in one folder. */
function withoutOtherTests(links: readonly FileLink[]): FileLink[] {
  const isBeside = ({ input, file }: FileLink): boolean => posix.dirname(input) === posix.dirname(file)
  const sure = links.filter(
    (link) => namesOracle(link.role) && isBeside(link) && inputKindOf(link.input) !== inputKindOf(link.file),
  )
  const [inputs, oracles] = [new Set(sure.map(({ input }) => input)), new Set(sure.map(({ file }) => file))]
  const kept = links.filter((link) =>
    isBeside(link)
      ? !(inputs.has(link.file) && inputKindOf(link.file) === link.kind)
      : !inputs.has(link.file) && !oracles.has(link.file),
  )
  return groupBy(kept, ({ template }) => template).flatMap(asOneKind)
}

/** When oracles carry the input's whole name, as in expected/{name}, inputs with many extensions form one suite. */
function asOneKind(links: readonly FileLink[]): readonly FileLink[] {
  const kinds = new Set(links.map(({ kind }) => kind))
  const isByWholeName = links.every(({ template }) => !template.includes('{stem}'))
  return isByWholeName && kinds.size > 3 ? links.map((link) => ({ ...link, kind: '*' })) : links
}
