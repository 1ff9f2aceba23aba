import { tmpdir } from 'node:os'
import { isAbsolute, parse, relative, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { isInside, realPath, relativePath } from '../base/paths.js'
import type { PathLabel } from './mask-paths.js'

/** The names by which a program may know the test folder: as given, without links, and as the user's shell has it. */
export function rootLabels(root: string): PathLabel[] {
  const real = realPath(root)
  const { PWD } = process.env
  const typed = PWD && isAbsolute(PWD) ? [resolve(PWD, relative(process.cwd(), root))] : []
  const names = new Set([root, real, ...typed.filter((path) => realPath(path) === real)])
  return [...names].filter((path) => path !== parse(path).root).flatMap((path) => labelsOf(path, '<root>'))
}

export function labelsOf(folder: string, label: string): PathLabel[] {
  const spellings = process.platform === 'win32' ? windowsSpellings(folder) : [folder]
  return spellings.map((spelling) => [spelling, label])
}

/** With either slash, as in JSON, in a URL and in Git's bash, and with the drive in either case. */
function windowsSpellings(folder: string): string[] {
  const forward = folder.replaceAll('\\', '/')
  const inUrl = pathToFileURL(folder).href.replace(/^file:\/*/, '')
  const temp = realPath(tmpdir())
  const spellings = [folder, forward, folder.replaceAll('\\', '\\\\'), inUrl].flatMap((path) => [
    path.replace(/^\w:/, (drive) => drive.toUpperCase()),
    path.replace(/^\w:/, (drive) => drive.toLowerCase()),
  ])
  const inGitBash = [
    forward.replace(/^(\w):/, (_, drive: string) => `/${drive.toLowerCase()}`),
    ...(isInside(temp, folder) && temp !== folder ? [`/tmp/${relativePath(temp, folder)}`] : []),
  ]
  return [...new Set([...spellings, ...inGitBash])]
}
