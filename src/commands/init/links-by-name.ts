import { posix } from 'node:path'
import { type Group, groupBy } from '../../base/group-by.js'
import { stemOf } from '../../suite/file-names.js'
import { mayBeInput, namesOracle, roleByName } from './name-roles.js'
import { type FileLink, inputKindOf, pathFor } from './pairing.js'

/** A name that this many folders share says nothing about which of them belong together. */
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

/** Where most oracles end in _results.txt, a_log.txt with its a_log_results.txt is a test, and not the log of a.txt. */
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

/** Two folders of inputs may share a few names. A folder of oracles takes most of its names from the inputs. */
function withoutChance(links: readonly FileLink[], files: readonly string[]): FileLink[] {
  const sortOf = (file: string): string => posix.join(posix.dirname(file), inputKindOf(file))
  const sizes = new Map(groupBy(files, sortOf).map((group) => [sortOf(group[0]), group.length]))
  const isDoubtful = ({ input, file }: FileLink): boolean =>
    inputKindOf(input) === inputKindOf(file) && sortOf(input) !== sortOf(file)
  const isChance = (group: Group<FileLink>): boolean =>
    2 * group.length < (sizes.get(sortOf(group[0].file)) ?? 0)
  const chance = new Set(
    groupBy(links.filter(isDoubtful), ({ file, role }) => [sortOf(file), role])
      .filter(isChance)
      .flat(),
  )
  return links.filter((link) => !chance.has(link))
}

/** Two files share a place if their folders are the same but for one step. */
function placesAround(file: string): string[] {
  const steps = foldersOf(file)
  return [steps, ...steps.map((_, at) => steps.toSpliced(at, 1))].map((place) => place.join('/'))
}

function foldersOf(file: string): string[] {
  return file.split('/').slice(0, -1)
}

/** Each run of whole words in a name. */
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

/** A file that is part of a test in its own folder is no part of a namesake. And an oracle is no input. */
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

/** Where the oracle has the input's whole name, as in expected/{name}, inputs may have any number of endings. */
function asOneKind(links: readonly FileLink[]): readonly FileLink[] {
  const kinds = new Set(links.map(({ kind }) => kind))
  const isByWholeName = links.every(({ template }) => !template.includes('{stem}'))
  return isByWholeName && kinds.size > 3 ? links.map((link) => ({ ...link, kind: '*' })) : links
}
