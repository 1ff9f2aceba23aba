import { globMatcher } from './find-files.js'

type IdMatcher = (id: string) => boolean

const compiled = new Map<string, IdMatcher>()

/**
 * Whether a glob names a test. It may match the whole id or any consecutive parts between slashes, with or without
 * the `:variant`. So `heat`, `*.dat` and `rod.dat` all name `heat/cases/rod.dat:n=10`.
 */
export function idMatcher(glob: string): IdMatcher {
  const matcher = compiled.get(glob) ?? compile(glob)
  compiled.set(glob, matcher)
  return matcher
}

/** An id with the matrix part that it ends in. */
export interface Identified {
  readonly id: string
  readonly variant: string
}

/**
 * Matches the globs of oracle.yml against tests. A glob that is the whole id of one of `all`, with or without its
 * matrix part, names only the tests with that id.
 */
export function namingAmong(all: readonly Identified[]): (glob: string, test: Identified) => boolean {
  const wholeIds = new Set(all.flatMap(spellingsOf))
  return (glob, test) => (wholeIds.has(glob) ? spellingsOf(test).includes(glob) : idMatcher(glob)(test.id))
}

function spellingsOf({ id, variant }: Identified): string[] {
  return variant === '' ? [id] : [id, id.slice(0, -variant.length - 1)]
}

function compile(glob: string): IdMatcher {
  if (glob === '') return () => false
  const matches = globMatcher(glob, { dot: true, nonegate: true })
  return (id) => partsOf(id).some((part) => part === glob || matches(part))
}

function partsOf(id: string): string[] {
  return [...new Set([id, id.replace(/:[^:]*$/, '')])].flatMap((spelling) => {
    const steps = spelling.split('/')
    return steps.flatMap((_, from) =>
      steps.slice(from).map((_, more) => steps.slice(from, from + more + 1).join('/')),
    )
  })
}
