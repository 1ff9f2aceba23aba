import { tmpdir } from 'node:os'
import { isAbsolute, parse, relative, resolve, toNamespacedPath } from 'node:path'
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
  const spellings = process.platform === 'win32' ? windowsSpellings(folder) : posixSpellings(folder)
  return [...new Set(spellings)].map((spelling) => [spelling, label])
}

/** The folder as a plain path, as part of a URL, and as a JSON string. */
function posixSpellings(folder: string): string[] {
  const names = process.platform === 'darwin' ? namesOnMacOs(folder) : [folder]
  return names.flatMap((name) => [name, pathToFileURL(name).pathname, ...inJson(name)])
}

/** On macOS, both Unicode forms of an accent name one folder, and Apple's libraries shorten /private/var to /var. */
function namesOnMacOs(folder: string): string[] {
  return [folder, folder.replace(/^\/private(?=\/(var|tmp)\/)/, '')].flatMap((name) => [
    name,
    name.normalize('NFC'),
    name.normalize('NFD'),
  ])
}

/**
 * A Windows program may print a folder with either slash, in JSON or in a URL, with the drive or the whole path in
 * lower case, or in the form of Git's bash.
 */
function windowsSpellings(folder: string): string[] {
  const withDrive = (change: (drive: string) => string): string => folder.replace(/^\w:/, change)
  const names = [
    withDrive((drive) => drive.toUpperCase()),
    withDrive((drive) => drive.toLowerCase()),
    folder.toLowerCase(),
  ]
  const native = names.flatMap((name) => {
    const [forward, long] = [name.replaceAll('\\', '/'), toNamespacedPath(name)]
    // The slash before the drive is masked too, so that file://<root> is the same on every platform.
    const inUrl = pathToFileURL(name).href.replace(/^file:\/\//, '')
    return [name, long, forward, `/${forward}`, inUrl, ...[name, long, forward].flatMap(inJson)]
  })
  const inGitBash = withDrive((drive) => `/${drive.charAt(0).toLowerCase()}`).replaceAll('\\', '/')
  const temp = realPath(tmpdir())
  const belowTmp = isInside(temp, folder) && temp !== folder ? [`/tmp/${relativePath(temp, folder)}`] : []
  return [...native, inGitBash, `/cygdrive${inGitBash}`, ...belowTmp]
}

/** The path as a JSON string, both plain and with escapes such as \u00e9, which Python writes. */
function inJson(path: string): string[] {
  const text = JSON.stringify(path).slice(1, -1)
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`
  return [text, text.replace(/[\x80-\uffff]/g, escaped)]
}
