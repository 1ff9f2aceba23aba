import { existsSync, realpathSync } from 'node:fs'
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path'

/** Matches a path that needs normalising: one with `//`, `.`, `..` or a trailing slash. */
const UNTIDY = /\/\.{0,2}(\/|$)/

/** As `path.relative`, but quicker for tidy paths. The difference shows in a run of thousands of tests. */
function routeTo(folder: string, path: string): string {
  const isPlainlyBelow =
    sep === '/' &&
    folder[0] === '/' &&
    path[folder.length] === '/' &&
    path.startsWith(folder) &&
    !UNTIDY.test(path)
  if (isPlainlyBelow) return path.slice(folder.length + 1)
  return folder === path ? '' : relative(folder, path)
}

/** `path` relative to `folder`, with forward slashes on every platform. */
export function relativePath(folder: string, path: string): string {
  return routeTo(folder, path).replaceAll(sep, '/') || '.'
}

/** Whether `path` is `folder` or lies below it. Only the names are compared, so links are not followed. */
export function isInside(folder: string, path: string): boolean {
  const route = routeTo(folder, path)
  return route !== '..' && !route.startsWith(`..${sep}`) && !isAbsolute(route)
}

/** A path for a message: short where it lies below the working folder. */
export function shownPath(path: string): string {
  return isInside(process.cwd(), path) ? relativePath(process.cwd(), path) : path
}

/** An absolute path with the symbolic links of its existing part resolved. */
export function realPath(path: string): string {
  if (existsSync(path)) return realpathSync.native(path)
  return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path))
}

/** The top of the git checkout that holds a folder, if one does. */
export function checkoutAround(folder: string): string | undefined {
  if (dirname(folder) === folder) return undefined
  return existsSync(join(folder, '.git')) ? folder : checkoutAround(dirname(folder))
}

/** The project's folder: the git checkout around the tests, else the working folder if it holds them, else `root`. */
export function projectOf(root: string): string {
  const [real, here] = [realPath(root), realPath(process.cwd())]
  return checkoutAround(real) ?? (isInside(here, real) ? here : real)
}
