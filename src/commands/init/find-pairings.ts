import { basename, join } from 'node:path'
import { groupBy } from '../../base/group-by.js'
import { linksByFolder } from './links-by-folder.js'
import { linksByName } from './links-by-name.js'
import { linksByNumber } from './links-by-number.js'
import { inlineLinks, smallText } from './links-inline.js'
import { mayBelongToTest, namesOracle, roleByName } from './name-roles.js'
import type { FileLink, FilePairing } from './pairing.js'

const SHAPES: readonly FileLink['shape'][] = ['named', 'case-folder', 'case-file', 'numbered', 'inline']
/** A single pair of files is taken for chance unless one name has a word such as "expected" in it. */
const LEAST_UNKNOWN_LINKS = 2

/** Every way in which a file of the test folder may belong to an input. */
export function findLinks(root: string, files: readonly string[]): FileLink[] {
  const usable = files.filter(mayBelongToTest)
  const links = [...linksByName(usable), ...linksByFolder(usable), ...linksByNumber(usable)].filter(
    ({ role, file }) => role !== 'leftover' && (role !== 'exit' || holdsStatus(join(root, file))),
  )
  const named = links.filter(({ role, shape }) => namesOracle(role) && shape === 'named')
  const oracles = new Set(named.map(({ file }) => file))
  const paired = new Set(named.flatMap(({ input, file }) => [input, file]))
  const inline = inlineLinks(
    root,
    usable.filter((file) => !paired.has(file)),
  )
  return [...links.filter(({ input }) => !oracles.has(input)), ...inline]
}

function holdsStatus(path: string): boolean {
  return /^\s*\d{1,3}\s*$/.test(smallText(path))
}

export function pairingsOf(links: readonly FileLink[]): FilePairing[] {
  return groupBy(links, ({ shape, kind, template }) => [shape, kind, template])
    .map((group) => {
      const { template, role, shape, kind } = group[0]
      return { template, role, shape, kind, links: group }
    })
    .sort((a, b) => b.links.length - a.links.length)
}

/** The pairings that may give each input its oracle, likeliest first. */
export function oraclePairings(links: readonly FileLink[], prefersScripts: boolean): FilePairing[] {
  // When there is an a.ans, a.out is only what the program last wrote, and would pass even if the program were wrong.
  const answered = new Set(links.filter(({ role }) => role === 'expected').map(subjectOf))
  const possible = links.filter(
    (link) =>
      link.role === 'expected' ||
      (['output', 'unknown'].includes(link.role) && !answered.has(subjectOf(link))) ||
      isFlat(link),
  )
  const rank = (pairing: FilePairing): number[] => [
    Number(!isFlat(pairing)),
    Number(!namesOracle(pairing.role)),

    -pairing.links.length,
    Number(pairing.shape === 'named' && hasOneName(pairing)),
    SHAPES.indexOf(pairing.shape),
    Number((roleByName(pairing.kind) === 'input') === (prefersScripts && pairing.shape === 'named')),
    Number(pairing.role !== 'expected'),
    -pairing.template.length,
  ]
  return pairingsOf(possible)
    .filter(({ role, links: own }) => namesOracle(role) || own.length >= LEAST_UNKNOWN_LINKS)
    .map((pairing) => ({ pairing, ranks: rank(pairing) }))
    .sort((a, b) => a.ranks.map((value, at) => value - (b.ranks[at] ?? 0)).find(Boolean) ?? 0)
    .map(({ pairing }) => pairing)
}

/** Inputs that all have the same name suggest a folder for each test, which is the better description of them. */
function hasOneName({ links }: FilePairing): boolean {
  return links.length > 1 && new Set(links.map(({ input }) => basename(input))).size === 1
}

function subjectOf({ input, shape }: FileLink): string {
  return `${shape}\0${input}`
}

/** NAME.in with NAME.in.out is a test even without an oracle.yml. */
export function isFlat({ kind, template }: Pick<FileLink, 'kind' | 'template'>): boolean {
  return kind === '*.in' && template === '{input}.out'
}
