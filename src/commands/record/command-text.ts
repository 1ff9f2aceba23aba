import { basename, isAbsolute, posix } from 'node:path'
import { findProgram } from '../../base/find-program.js'
import { isInside, realPath, relativePath } from '../../base/paths.js'
import { quoteWord } from '../../process/fill-command.js'
import type { ShellName } from '../../process/shell-names.js'
import { BUILT_IN_PLACEHOLDERS } from '../../suite/placeholders.js'
import { type MentionedPath, scratchPathOf } from './call-paths.js'
import type { Observation } from './observe.js'

/** The shell has built-in commands of these names, which behave differently from the program that was recorded. */
const SHELL_BUILT_INS: readonly string[] = ['echo', 'time']

/** A path as it was typed in an argument, and the placeholder and route that replace it in the test. */
interface Substitution {
  readonly typed: string
  readonly placeholder: '{root}' | '{work}'
  readonly route: string
}

/** The recorded command as text for oracle.yml, with placeholders in place of this machine's paths. */
export function commandText(
  observation: Observation,
  runsInPlace: boolean,
  matrixKeys: readonly string[],
  shell: ShellName,
): string {
  const names = [...BUILT_IN_PLACEHOLDERS, ...matrixKeys]
  const placeholder = new RegExp(`\\{(?=(?:${names.join('|')})\\})(.)`, 'g')
  // Quotes that close and open again keep the braces from being read as a placeholder.
  const literal = (text: string): string =>
    quoteWord(text, shell).replace(placeholder, shell === 'cmd' ? '{"^$1"' : "{''$1")

  const words = observation.words.map((text, index) => {
    if (index === 0 && isOnPath(text, observation.callPaths.project)) return literal(basename(text))
    const substitutions = observation.callPaths.mentions
      .filter(({ word }) => word === index)
      .flatMap((mention) => substitutionFor(mention, observation, runsInPlace) ?? [])
      .sort((a, b) => b.typed.length - a.typed.length)
    return text === '' ? literal(text) : substituted(text, substitutions, literal)
  })
  return [...(SHELL_BUILT_INS.includes(words[0] ?? '') ? ['env'] : []), ...words].join(' ')
}

function isOnPath(program: string, project: string): boolean {
  if (!isAbsolute(program) || isInside(project, program)) return false
  const found = findProgram(basename(program).replace(/\.exe$/, ''))
  return found !== undefined && realPath(found) === realPath(program)
}

function substitutionFor(
  mention: MentionedPath,
  observation: Observation,
  runsInPlace: boolean,
): Substitution | undefined {
  const { callPaths, programs, existing } = observation
  const { typed, path, word } = mention
  const slash = typed.endsWith('/') ? '/' : ''
  const fromRoot = {
    typed,
    placeholder: '{root}',
    route: relativePath(callPaths.root, path) + slash,
  } as const
  if (runsInPlace)
    return isAbsolute(typed) && (word === 0 || isInside(callPaths.project, path)) ? fromRoot : undefined
  const isInBase = isInside(callPaths.base, path)
  // A script outside the project may be gone by the next run, so it falls through and is saved like an input.
  if (programs.includes(mention) && (word === 0 || isInside(callPaths.project, path))) return fromRoot
  if (!isInBase && isInside(callPaths.project, path) && isFromProject(observation, path)) return fromRoot
  if (isInBase ? !isAbsolute(typed) : !existing.has(path)) return undefined
  return { typed, placeholder: '{work}', route: scratchPathOf(callPaths, path) + slash }
}

function isFromProject({ available }: Observation, path: string): boolean {
  return available.some((input) => isInside(path, input.path) && input.isFromProject())
}

function substituted(
  text: string,
  [first, ...others]: readonly Substitution[],
  literal: (text: string) => string,
): string {
  if (text === '') return ''
  if (!first) return literal(text)
  const route = posix.normalize(first.route)
  return text
    .split(first.typed)
    .map((piece) => substituted(piece, others, literal))
    .join(first.placeholder + (route === '.' ? '' : literal(`/${route}`)))
}
