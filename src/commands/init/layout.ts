import { existsSync } from 'node:fs'
import { join, posix } from 'node:path'
import { relativePath } from '../../base/paths.js'
import type { Config, Settings } from '../../suite/config-schema.js'
import { escapeGlob, findFiles, globMatcher } from '../../suite/find-files.js'
import { FLAT_INPUTS } from '../../suite/layouts/flat.js'
import { FLAT_ORACLE, findPairings, looksExpected, oracleOf, type Pairing } from './pairs.js'

const READ_FROM_STDIN = /\.(in|input|stdin|txt)$/

/** What a folder without an oracle.yml holds, and the settings that describe it. */
export interface Layout {
  readonly kind: 'empty' | 'flat' | 'tree' | 'pairs'
  readonly config: Config
  /** Files that look like expected output, but pair with no input. */
  readonly unpaired: readonly string[]
}

/** `caller` is the folder in which `program` is meant to run. */
export function recognise(root: string, caller: string, program: string | undefined): Layout {
  if (existsSync(join(root, 'Scripts')) && findFiles(join(root, 'Scripts'), ['*']).length > 0) {
    return { kind: 'tree', config: { program }, unpaired: [] }
  }
  const files = existsSync(root) ? findFiles(root, ['**']) : []
  const pairings = withEveryFlatInput(findPairings(files), files)
  const paired = new Set(
    pairings.flatMap(({ oracle, inputs }) => inputs.map((input) => oracleOf(oracle, input))),
  )
  const unpaired = files.filter((file) => looksExpected(file) && !paired.has(file))
  if (pairings.length === 0) return { kind: 'empty', config: {}, unpaired }
  if (pairings.every(isFlat)) return { kind: 'flat', config: { program }, unpaired }
  const suites = pairings.map((pairing, index) => ({
    ...selection(pairing, index, pairings, files),
    ...invocation(pairing, program, files),
    outputs: { stdout: pairing.oracle },
  }))
  return { kind: 'pairs', config: { program, cwd: relativePath(root, caller), suites }, unpaired }
}

function isFlat({ glob, oracle }: Pairing): boolean {
  return glob === FLAT_INPUTS && oracle === FLAT_ORACLE
}

/** Every NAME.in was a test before there was an oracle.yml, and must stay one. */
function withEveryFlatInput(pairings: readonly Pairing[], files: readonly string[]): readonly Pairing[] {
  const isCovered = globMatcher(pairings.map(({ glob }) => glob))
  const isLeftOut = files.some((file) => file.endsWith('.in') && !isCovered(file))
  return isLeftOut ? [...pairings, { glob: FLAT_INPUTS, oracle: FLAT_ORACLE, inputs: [] }] : pairings
}

/** A file belongs to the pairing that has its oracle; one without an oracle, to the first whose glob it matches. */
function selection(
  { glob, inputs, oracle }: Pairing,
  index: number,
  pairings: readonly Pairing[],
  files: readonly string[],
): Settings {
  const owners = new Map(pairings.flatMap((pairing, owner) => pairing.inputs.map((input) => [input, owner])))
  const matchers = pairings.map((pairing) => globMatcher(pairing.glob))
  const ownOracles = new Set(inputs.map((input) => oracleOf(oracle, input)))
  const matched = files.filter((file) => matchers[index]?.(file) && !ownOracles.has(file))
  const isOurs = (file: string): boolean =>
    (owners.get(file) ?? matchers.findIndex((matches) => matches(file))) === index &&
    // Other kinds of file may be helpers, so they need an expected output to count.
    (owners.has(file) || file.endsWith('.in'))
  const others = matched.filter((file) => !isOurs(file))
  if (others.length > matched.length / 2) return { inputs: matched.filter(isOurs).map(escapeGlob) }
  return { inputs: [glob], exclude: others.length > 0 ? others.map(escapeGlob) : undefined }
}

function invocation(pairing: Pairing, program: string | undefined, files: readonly string[]): Settings {
  const present = new Set(files)
  const args = '{dir}/{stem}.args'
  const hasArgs = pairing.inputs.some((input) => present.has(oracleOf(args, input)))
  const namesInput = program?.includes('{input}') === true
  const usesStdin = !namesInput && READ_FROM_STDIN.test(posix.basename(pairing.glob))
  const words = [
    '{program}',
    hasArgs && !program?.includes('{args}') && '{args}',
    !usesStdin && !namesInput && '{input}',
  ]
  return {
    command: words.filter(Boolean).join(' '),
    stdin: usesStdin ? '{input}' : undefined,
    args: hasArgs ? args : undefined,
    ...(isFlat(pairing) && { exit: 'any', stderr: 'merge' }),
  }
}
