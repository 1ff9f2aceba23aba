import { existsSync } from 'node:fs'
import { isAbsolute, resolve } from 'node:path'
import { relativePath } from '../../base/paths.js'
import { isFile } from '../../base/stat.js'

/** A quoted word, or a plain one. The value of --flag=VALUE counts as a word. */
const WORD = /(?<=')[^']+(?=')|(?<=")[^"]+(?=")|[^\s'"=;|&<>()]+/g

/** The files and folders that a command names, as absolute paths. */
export function pathsNamedBy(program: string, cwd: string): string[] {
  return [...program.matchAll(WORD)].flatMap((match) => (isPath(match, cwd) ? resolve(cwd, match[0]) : []))
}

/** The same command, fit to run in any folder: `./solver` becomes `{root}/../solver`. */
export function fromAnywhere(program: string, cwd: string, root: string): string {
  return program.replace(WORD, (word: string, index: number) =>
    isPath({ 0: word, index }, cwd) ? `{root}/${relativePath(root, resolve(cwd, word))}` : word,
  )
}

/** A first word without a slash is not a path, because the shell looks for it on PATH. */
function isPath({ 0: word, index }: { readonly 0: string; readonly index: number }, cwd: string): boolean {
  if (isAbsolute(word) || word.includes('{')) return false
  return /[/\\]/.test(word) ? existsSync(resolve(cwd, word)) : index > 0 && isFile(resolve(cwd, word))
}
