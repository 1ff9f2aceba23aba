import { posix } from 'node:path'

/** What the words of a file's name suggest that it is for. Roles only rank the pairings that the names have given. */
export type NameRole = 'expected' | 'output' | 'stderr' | 'exit' | 'args' | 'input' | 'leftover' | 'unknown'

/** The first entry that fits a word wins, so that expected_stderr is not taken for the expected stdout. */
const WORDS: readonly (readonly [NameRole, RegExp])[] = [
  ['leftover', /^(bad|diffs|bkp|bak|orig|rej|swp|tmp|actual|received|readme|license|makefile)$/],
  ['stderr', /^(std)?err(ors?)?$/],
  ['exit', /^(exit(code|status)?|ret(val|code|urn(code)?)?|rc|status)$/],
  ['args', /^(args?|argv|arguments|flags|opts|options)$/],
  [
    'expected',
    /^(expect\w*|exp|ans|answers?|ok|refs?|references?|gold|golden|good|correct|right|baselines?|benchmark|approved|oracles?|want)$/,
  ],
  ['output', /^((std)?out(put)?s?|res|results?|logs?)$/],
  ['input', /^((std)?in(p|put)?s?)$/],
]

const NO_TEST_FILE = /^(README|LICENSE|COPYING|Makefile|CMakeLists\.txt|oracle\.ya?ml$)|\.(o|pyc|class)$|~$/i

export function roleByName(text: string): NameRole {
  const words = text
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^a-z]+/)
  return WORDS.find(([, pattern]) => words.some((word) => pattern.test(word)))?.[0] ?? 'unknown'
}

export function namesOracle(role: NameRole): boolean {
  return role === 'expected' || role === 'output'
}

export function mayBelongToTest(file: string): boolean {
  return !NO_TEST_FILE.test(posix.basename(file)) && roleByName(posix.extname(file)) !== 'leftover'
}

export function mayBeInput(file: string): boolean {
  return ['input', 'unknown'].includes(roleByName(posix.extname(file)))
}

export function looksExpected(file: string): boolean {
  const parts = [posix.extname(file), posix.basename(posix.dirname(file))]
  return (
    roleByName(posix.basename(file)) === 'expected' || parts.some((part) => namesOracle(roleByName(part)))
  )
}

/** Turns the name of a saved copy into the name that the program writes: a.dat.ref gives a.dat. */
export function withoutExpectedWord(name: string): string {
  return name.replace(/[._-]([a-z]+)(?![a-z])|^([a-z]+)[._-]/gi, (whole, after?: string, before?: string) =>
    roleByName(after ?? before ?? '') === 'expected' ? '' : whole,
  )
}
