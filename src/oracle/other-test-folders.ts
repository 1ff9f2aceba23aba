import { dirname, resolve } from 'node:path'
import { isInside, projectOf, realPath, shownPath } from '../base/paths.js'
import { listFolder } from '../suite/list-folder.js'
import { loadSuite } from '../suite/load-suite.js'
import { NamedFiles } from '../suite/named-files.js'
import { isConfig } from '../suite/unread-configs.js'

/** Whether a file lies in a folder outside the test folder, which other test folders may share. */
export function liesOutside(root: string, path: string): boolean {
  return !isInside(realPath(root), realPath(dirname(path)))
}

/** Every oracle.yml of the project that is not in this folder or below it. */
export function neighbouringConfigs(root: string): string[] {
  const [project, real] = [projectOf(root), realPath(root)]
  return listFolder(project)
    .filter(isConfig)
    .map((file) => resolve(project, file))
    .filter((path) => !isInside(real, path))
}

/** Gives a function that says which other test folder uses a file. A folder that does not load may use any file. */
export async function usesByNeighbours(root: string): Promise<(path: string) => string | undefined> {
  const checks = await Promise.all(
    neighbouringConfigs(root).map(async (config) => {
      const suite = await loadSuite({ dir: dirname(config), withoutProgram: true }).catch(() => undefined)
      if (!suite) return () => `${shownPath(config)} does not load, and may use it`
      const named = new NamedFiles(suite)
      return (path: string) =>
        suite.roles.of(path).length > 0 || named.isInCommand(path)
          ? `${shownPath(config)} uses it`
          : undefined
    }),
  )
  return (path) => checks.map((check) => check(path)).find(Boolean)
}
