import { posix } from 'node:path'
import { hasFailureEnding, stemOf } from '../../suite/file-names.js'
import { escapeGlob } from '../../suite/find-files.js'
import { fill } from '../../suite/placeholders.js'

/** Best first: beside a .ans or a .ref, a .out is most often what the program last wrote. */
const EXPECTED_ENDINGS =
  'expected expect exp ans ok ref gold golden good correct stdout output out result'.split(' ')
const EXPECTED_NAME =
  /^(expected|reference|ref|golden|gold|answer|baseline|result|output|out)s?([_-]?(out|output|result)s?)?$/i
const INPUT_NAME = /^(in|input|stdin|case|source|src)s?$/i
const NEVER_INPUT = /^(README|LICENSE|Makefile|oracle\.ya?ml$)|\.(args|o|stderr)$|~$/i

export const FLAT_ORACLE = '{input}.out'

/** Inputs whose oracles are all named in one way. */
export interface Pairing {
  readonly glob: string
  readonly oracle: string
  /** The inputs that have such an oracle. */
  readonly inputs: readonly string[]
}

interface Rule {
  readonly glob: string
  readonly oracle: string
}

/** The ways in which `files` pair up as inputs and expected outputs, commonest first. */
export function findPairings(files: readonly string[]): Pairing[] {
  const present = new Set(files)
  const folders = new Map<string, string[]>()
  for (const file of files)
    folders.set(posix.dirname(file), [...(folders.get(posix.dirname(file)) ?? []), file])
  const endings = [...EXPECTED_ENDINGS, 'txt']
  const siblings = [...folders.keys()].filter((folder) => EXPECTED_NAME.test(posix.basename(folder)))
  siblings.sort((a, b) => Number(/^out/i.test(posix.basename(a))) - Number(/^out/i.test(posix.basename(b))))

  const found = new Map<string, Rule & { inputs: string[] }>()
  for (const input of files.filter(mayBeInput)) {
    const rule = [
      ...besideRules(input),
      ...siblingRules(input, siblings, endings),
      ...caseFolderRules(input, folders.get(posix.dirname(input)) ?? []),
    ].find(({ oracle }) => present.has(oracleOf(oracle, input)))
    if (!rule) continue
    const key = `${rule.glob}\0${rule.oracle}`
    found.set(key, found.get(key) ?? { ...rule, inputs: [] })
    found.get(key)?.inputs.push(input)
  }
  return withoutRivals([...found.values()])
}

export function oracleOf(template: string, input: string): string {
  const values = { input, name: posix.basename(input), stem: stemOf(input), dir: posix.dirname(input) }
  return posix.normalize(fill(template, values))
}

export function looksExpected(file: string): boolean {
  return (
    EXPECTED_ENDINGS.includes(posix.extname(file).slice(1)) ||
    [stemOf(file), posix.basename(posix.dirname(file))].some((name) => EXPECTED_NAME.test(name))
  )
}

function mayBeInput(file: string): boolean {
  if (file.endsWith('.in')) return true
  return (
    posix.extname(file) !== '' &&
    !looksExpected(file) &&
    !hasFailureEnding(file) &&
    !NEVER_INPUT.test(posix.basename(file))
  )
}

/** a.in with a.out, or with a.in.out. */
function besideRules(input: string): Rule[] {
  const glob = `**/*${escapeGlob(posix.extname(input))}`
  const oracles = EXPECTED_ENDINGS.flatMap((ending) => [`{input}.${ending}`, `{dir}/{stem}.${ending}`])
  return [FLAT_ORACLE, ...oracles].slice(input.endsWith('.in') ? 0 : 1).map((oracle) => ({ glob, oracle }))
}

/** inputs/a.txt with expected/a.txt, which lies beside the input or beside its folder. */
function siblingRules(input: string, siblings: readonly string[], endings: readonly string[]): Rule[] {
  const folder = posix.dirname(input)
  const glob = posix.join(escapeGlob(folder), `*${escapeGlob(posix.extname(input))}`)
  const names = ['{name}', ...endings.flatMap((ending) => [`{stem}.${ending}`, `{name}.${ending}`])]
  return siblings
    .filter(
      (sibling) => sibling !== folder && [folder, posix.dirname(folder)].includes(posix.dirname(sibling)),
    )
    .flatMap((sibling) => names.map((name) => ({ glob, oracle: `${sibling}/${name}` })))
}

/** rod/input.txt with rod/expected.txt. */
function caseFolderRules(input: string, neighbours: readonly string[]): Rule[] {
  if (!INPUT_NAME.test(stemOf(input))) return []
  return neighbours
    .filter((file) => EXPECTED_NAME.test(stemOf(file)) && !hasFailureEnding(file))
    .map((file) => ({
      glob: `**/${escapeGlob(posix.basename(input))}`,
      oracle: `{dir}/${posix.basename(file)}`,
    }))
}

/** Where a.in and a.c both lie beside a.out, only one can be the test: a .in, else the commoner kind. */
function withoutRivals(pairings: readonly Pairing[]): Pairing[] {
  const isIn = ({ glob }: Pairing): number => Number(glob.endsWith('.in'))
  const claimed = new Set<string>()
  return pairings
    .toSorted((a, b) => isIn(b) - isIn(a) || b.inputs.length - a.inputs.length)
    .map((pairing) => ({
      ...pairing,
      inputs: pairing.inputs.filter(
        (input) => claimed.size < claimed.add(oracleOf(pairing.oracle, input)).size,
      ),
    }))
    .filter(({ inputs }) => inputs.length > 0)
}
