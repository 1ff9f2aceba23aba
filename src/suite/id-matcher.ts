import { globMatcher } from './find-files.js'

type IdMatcher = (id: string) => boolean

const compiled = new Map<string, IdMatcher>()

/**
 * Whether a glob names a test. It may match the whole id or any run of its steps, with or
 * without the `:variant`: `heat`, `*.dat` and `rod.dat` all name `heat/cases/rod.dat:n=10`.
 */
export function idMatcher(glob: string): IdMatcher {
  const matcher = compiled.get(glob) ?? compile(glob)
  compiled.set(glob, matcher)
  return matcher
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
