import { basename, dirname } from 'node:path'
import { checkoutAround, realPath } from '../base/paths.js'
import { pathsFromGit } from '../process/git.js'

/** Answers whether git tracks a file. It asks once for each folder, and only inside a checkout. */
export function gitTracking(): (path: string) => boolean {
  const folders = new Map<string, ReadonlySet<string>>()
  return (path) => {
    const folder = dirname(path)
    const names = folders.get(folder) ?? new Set(listed(folder, ['ls-files', '-z', '--', ':(glob)*']))
    folders.set(folder, names)
    return names.has(basename(path))
  }
}

/** The files below a folder that git once tracked or still does, but that are gone. Relative to that folder. */
export function deletedFiles(folder: string): string[] {
  const history = [
    'log',
    '-z',
    '--format=',
    '--name-only',
    '--no-renames',
    '--diff-filter=D',
    '--relative',
    '--',
    '.',
  ]
  const staged = [
    'diff',
    '-z',
    '--name-only',
    '--no-renames',
    '--diff-filter=D',
    '--relative',
    'HEAD',
    '--',
    '.',
  ]
  return [...new Set([...listed(folder, staged), ...listed(folder, history)])]
}

function listed(folder: string, args: readonly string[]): string[] {
  return checkoutAround(realPath(folder)) === undefined ? [] : pathsFromGit(folder, args)
}
