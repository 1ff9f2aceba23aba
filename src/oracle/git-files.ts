import { basename, dirname } from 'node:path'
import { checkoutAround, realPath } from '../base/paths.js'
import { pathsFromGit } from '../process/git.js'

/** Answers whether git tracks a file. It asks once for each folder, and only inside a checkout. */
export function gitTracking(): (path: string) => boolean {
  const folders = new Map<string, ReadonlySet<string>>()
  return (path) => {
    const folder = dirname(path)
    const names = folders.get(folder) ?? new Set(askGit(folder, ['ls-files', '-z', '--', ':(glob)*']))
    folders.set(folder, names)
    return names.has(basename(path))
  }
}

/**
 * The deleted files below a folder that git remembers, whether or not the deletion is committed. Paths are
 * relative.
 */
export function deletedFiles(folder: string): string[] {
  const deletions = ['-z', '--name-only', '--no-renames', '--diff-filter=D', '--relative']
  const history = ['log', '--format=', ...deletions, '--', '.']
  const staged = ['diff', ...deletions, 'HEAD', '--', '.']
  return [...new Set([...askGit(folder, staged), ...askGit(folder, history)])]
}

function askGit(folder: string, args: readonly string[]): string[] {
  return checkoutAround(realPath(folder)) === undefined ? [] : pathsFromGit(folder, args)
}
