import { existsSync, realpathSync } from 'node:fs'
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path'

/** An empty step, `.` or `..`, or a last separator. */
const UNTIDY = /\/\.{0,2}(\/|$)/

/** `relative` tidies both paths first, which shows in a run of thousands of tests. Most need none of it. */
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

/** Whether `path` is `folder` or lies below it, judged by name alone. */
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

/** The repository that holds the tests; without one, the working folder or the test folder. */
export function projectOf(root: string): string {
  const [real, here] = [realPath(root), realPath(process.cwd())]
  return checkoutAround(real) ?? (isInside(here, real) ? here : real)
}
