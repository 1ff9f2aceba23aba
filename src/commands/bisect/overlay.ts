import { cpSync, existsSync, lstatSync, mkdirSync, realpathSync, rmSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { isInside, relativePath } from '../../base/paths.js'
import { CONFIG_NAMES } from '../../suite/file-names.js'
import { type LoadOptions, loadSuite } from '../../suite/load-suite.js'
import type { Suite } from '../../suite/test-case.js'
import { git } from './git.js'
import { definingFiles, possibleProgramFiles } from './test-files.js'

/** A copy of today's tests, so that the user can go on working. Paths are relative to the repository. */
export interface Overlay {
  readonly folder: string
  readonly ids: ReadonlySet<string>
  /** These replace a commit's own. */
  readonly defining: ReadonlySet<string>
  /** Scripts and copied files that are newer than the good commit. They only fill a gap. */
  readonly lent: readonly string[]
}

export async function takeOverlay(suite: Suite, top: string, good: string, folder: string): Promise<Overlay> {
  const defining = new Set(within(top, definingFiles(suite, suite.tests)))
  const others = within(top, possibleProgramFiles(suite)).filter((path) => !defining.has(path))
  const lent = others.length > 0 ? await addedSince(top, good, others) : []
  for (const path of defining) copy(realpathSync(join(top, path)), join(folder, path))
  for (const path of lent) copy(join(top, path), join(folder, path))
  return { folder, ids: new Set(suite.tests.map(({ id }) => id)), defining, lent }
}

/** Puts today's tests over the commit in `tree`, and returns the suite that results. */
export async function applyOverlay(
  overlay: Overlay,
  tree: string,
  options: LoadOptions & { readonly dir: string },
): Promise<Suite> {
  const configs = within(
    tree,
    CONFIG_NAMES.map((name) => join(options.dir, name)),
  )
  for (const path of [...configs, ...overlay.defining]) clear(tree, path)
  for (const path of [...overlay.defining, ...overlay.lent]) {
    if (!lstatSync(join(tree, path), { throwIfNoEntry: false }) && staysInside(tree, path)) {
      copy(join(overlay.folder, path), join(tree, path))
    }
  }
  // An args file or a platform's oracle that has since been deleted would still count, and may hide another.
  for (;;) {
    const suite = await loadSuite(options)
    const stale = within(
      tree,
      definingFiles(
        suite,
        suite.tests.filter(({ id }) => overlay.ids.has(id)),
      ),
    ).filter((path) => !overlay.defining.has(path) && staysInside(tree, path))
    if (stale.length === 0) return suite
    for (const path of stale) clear(tree, path)
  }
}

/** Only tracked files count: an untracked one may be today's build. */
async function addedSince(top: string, good: string, paths: readonly string[]): Promise<string[]> {
  const today = new Set((await git(top, 'ls-files', '-z')).split('\0'))
  const then = new Set((await git(top, 'ls-tree', '-rz', '--name-only', good)).split('\0'))
  return paths.filter((path) => today.has(path) && !then.has(path))
}

function within(folder: string, paths: readonly string[]): string[] {
  return paths.filter((path) => isInside(folder, path)).map((path) => relativePath(folder, path))
}

/** A commit may hold a link to a folder elsewhere, such as shared data. Nothing there is ours to change. */
function staysInside(tree: string, path: string): boolean {
  let folder = dirname(join(tree, path))
  while (!existsSync(folder)) folder = dirname(folder)
  return isInside(tree, realpathSync(folder))
}

function clear(tree: string, path: string): void {
  if (staysInside(tree, path)) rmSync(join(tree, path), { recursive: true, force: true })
}

function copy(from: string, to: string): void {
  mkdirSync(dirname(to), { recursive: true })
  cpSync(from, to, { verbatimSymlinks: true })
}
