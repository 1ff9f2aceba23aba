import { basename, dirname, join, parse, resolve } from 'node:path'
import { isFile } from '../base/stat.js'
import type { Definition } from './definition.js'
import type { FileRoles } from './file-roles.js'
import { escapeGlob, findFiles, globMatcher } from './find-files.js'
import type { Alternative, OutputSpec } from './output-spec.js'
import { fill, type PlaceholderValues } from './placeholders.js'
import type { TestCase } from './test-case.js'

/** Thousands of tests may search one folder, so its listing is kept for as long as the suite's definition. */
const listings = new WeakMap<Definition, Map<string, string[]>>()

/** Failure files, and the copies that editors and patch leave of an oracle. */
const LEFTOVER = /\.(bad|diffs|bkp|bak|backup|old|orig|rej|save|swp|tmp)$|[~#]$/i

/** The files that an output's `alternatives` match for one test. */
export function findAlternatives(
  globs: readonly string[],
  definition: Definition,
  root: string,
  values: PlaceholderValues,
): Alternative[] {
  return globs.flatMap((glob) =>
    matchesOf(glob, definition, root, values)
      // An earlier wrong output must never pass for a right one, even if its test is gone.
      .filter((path) => glob.endsWith(LEFTOVER.exec(path)?.[0] ?? ''))
      .map((path) => ({ path, glob })),
  )
}

function matchesOf(glob: string, definition: Definition, root: string, values: PlaceholderValues): string[] {
  const wildcard = firstWildcard(glob, values)
  if (wildcard < 0) return [resolve(root, fill(glob, values))].filter(isFile)
  // The added letter lets `dirname` and `basename` split a path that ends in a slash.
  const start = resolve(root, `${fill(glob.slice(0, wildcard), values)}x`)
  const [folder, prefix] = [dirname(start), basename(start).slice(0, -1)]
  const rest = fill(glob.slice(wildcard), values, escapeGlob)
  const names = filesIn(folder, /\/|\*\*/.test(rest), definition).filter((name) => name.startsWith(prefix))
  const matching = names.length === 0 ? [] : names.filter(globMatcher(escapeGlob(prefix) + rest))
  return matching.map((name) => join(folder, name))
}

function firstWildcard(glob: string, values: PlaceholderValues): number {
  const hidden = glob.replace(/\{([\w-]+)\}/g, (whole, name: string) =>
    name in values ? 'x'.repeat(whole.length) : whole,
  )
  return hidden.search(/[*?[{]|[+@!]?\(/)
}

function filesIn(folder: string, isDeep: boolean, definition: Definition): string[] {
  const known = listings.get(definition) ?? new Map<string, string[]>()
  const pattern = isDeep ? '**' : '*'
  const files =
    known.get(join(folder, pattern)) ?? findFiles(folder, [pattern], { dot: true, skipsBrokenLinks: true })
  listings.set(definition, known.set(join(folder, pattern), files))
  return files
}

/** Drops the alternatives that are really an input, a result, a failure file or another test's oracle. */
export function withoutFalseAlternatives(test: TestCase, roles: FileRoles): TestCase {
  if (!test.outputs.some(({ alternatives }) => alternatives?.length)) return test
  const hasNoOtherRole = ({ path }: Alternative): boolean =>
    [path, roles.keys.target(path)].every((each) =>
      roles.of(each).every(({ kind }) => kind === 'alternative'),
    )
  const outputs = test.outputs.map((output) => {
    const alternatives = output.alternatives?.filter(
      (each) => hasNoOtherRole(each) && !isNamedAfterAnother(each, output, roles),
    )
    return alternatives ? { ...output, alternatives } : output
  })
  return { ...test, outputs }
}

/** `{stem}_*.out` finds `a_big_1.out` for both `a` and `a_big`. It belongs to the one with the longer name. */
function isNamedAfterAnother({ path, glob }: Alternative, own: OutputSpec, roles: FileRoles): boolean {
  const sharedLength = ({ oracle }: OutputSpec): number => {
    const { name } = parse(oracle)
    return basename(path).startsWith(name) ? name.length : 0
  }
  return (
    /[*?[]/.test(glob) &&
    roles.alternativesAt(path).some(({ output }) => sharedLength(output) > sharedLength(own))
  )
}
