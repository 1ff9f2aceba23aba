import { existsSync } from 'node:fs'
import { basename, dirname, isAbsolute, join, posix, resolve } from 'node:path'
import { isInside, realPath, relativePath } from '../../base/paths.js'
import { projectFolderOf } from '../project-folder.js'

/** Every machine has these folders, so paths in them can stay in the command as they are. */
const SYSTEM_PATH = /^\/(dev|proc|sys|usr|etc|s?bin|lib\w*)(\/|$)/
/** What may stand before a path in one argument: `--in=`, `-o`, `@`. */
const LEAD = /^(?:[^=/]*=|-[A-Za-z]|@)/
const SHELL_BREAK = /[\s;|&<>()'"`,=]+/

/** A possible path in an argument. It need not exist, as the command may be about to write it. */
export interface MentionedPath {
  /** The index of the argument, with 0 for the program. */
  readonly word: number
  /** The path as it was typed: the end of the argument, or one word of a script inside the argument. */
  readonly typed: string
  readonly path: string
  readonly endsWord: boolean
}

/** The folders in which a command was recorded, and the paths that it names. All are real paths. */
export interface CallPaths {
  /** The test folder. */
  readonly root: string
  readonly cwd: string
  readonly project: string
  /** The folder that the test's scratch folder stands for. */
  readonly base: string
  readonly mentions: readonly MentionedPath[]
  /** The paths outside `base` that the command names, each with its path in the scratch folder. */
  readonly outside: ReadonlyMap<string, string>
}

export function callPathsOf(words: readonly string[], root: string, cwd: string): CallPaths {
  const project = projectFolderOf(root)
  const base = isInside(project, cwd) ? project : cwd
  const isOurs = (path: string): boolean => isInside(base, path) || isInside(project, path)
  const mentions = words
    .flatMap((text, word) => mentionsIn(text, word, cwd, base))
    .filter(({ path }) => isOurs(path) || !(SYSTEM_PATH.test(path) || isInside(path, base)))
    .filter(({ path }) => isOurs(path) || existsSync(path) || dirname(dirname(path)) !== dirname(path))
  const outside = new Map<string, string>()
  for (const { path } of mentions.filter(({ path, word }) => word > 0 && !isInside(base, path))) {
    const scratchPath = `outside/${basename(path)}`
    const isTaken = [...outside.values()].includes(scratchPath)
    if (!outside.has(path))
      outside.set(path, isTaken ? `outside/${outside.size}/${basename(path)}` : scratchPath)
  }
  return { root, cwd, project, base, mentions, outside }
}

function mentionsIn(text: string, word: number, cwd: string, base: string): MentionedPath[] {
  // A bare program name is looked up on PATH, not in the folder.
  if (word === 0 && basename(text) === text) return []
  const ends = [text, text.replace(LEAD, '')]
  const parts = word === 0 || existsSync(resolve(cwd, text)) ? [] : text.split(SHELL_BREAK)
  return [...new Set([...ends, ...parts])].filter(Boolean).flatMap((typed) => {
    const path = resolve(cwd, typed)
    if (!existsSync(dirname(path)) && !isInside(base, path) && !existsSync(dirname(dirname(path)))) return []
    const isLinkedTo = isAbsolute(typed) && !isInside(base, path) && isInside(base, realPath(dirname(path)))
    const real = isLinkedTo ? join(realPath(dirname(path)), basename(path)) : path
    return [{ word, typed, path: real, endsWord: ends.includes(typed) }]
  })
}

/** Where a real path lies in the scratch folder. */
export function scratchPathOf({ base, outside }: CallPaths, path: string): string {
  const [start = base, scratchPath = '.'] = isInside(base, path)
    ? []
    : ([...outside].find(([named]) => isInside(named, path)) ?? [])
  return posix.join(scratchPath, relativePath(start, path))
}
