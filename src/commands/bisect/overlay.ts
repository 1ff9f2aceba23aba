import { cpSync, existsSync, lstatSync, mkdirSync, realpathSync, rmSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { isInside, relativePath } from '../../base/paths.js'
import { CONFIG_NAMES } from '../../suite/file-names.js'
import { type LoadOptions, loadSuite } from '../../suite/load-suite.js'
import type { Suite } from '../../suite/test-case.js'
import { git } from './git.js'
import { definingFiles, possibleProgramFiles } from './test-files.js'

/**
 * A copy of today's test files, which is laid over each commit. As it is a copy, the user can go on working during
 * the search. Paths are relative to the repository.
 */
export interface Overlay {
  readonly folder: string
  readonly ids: ReadonlySet<string>
  /** The configuration, inputs and oracles. They replace the commit's own versions. */
  readonly defining: ReadonlySet<string>
  /** Scripts and copied files that were added after the good commit. They are used only where a commit lacks them. */
  readonly fallbacks: readonly string[]
}

export async function takeOverlay(
  suite: Suite,
  repository: string,
  good: string,
  folder: string,
): Promise<Overlay> {
  const defining = new Set(within(repository, definingFiles(suite, suite.tests)))
  const others = within(repository, possibleProgramFiles(suite)).filter((path) => !defining.has(path))
  const fallbacks = others.length > 0 ? await addedSince(repository, good, others) : []
  for (const path of defining) copy(realpathSync(join(repository, path)), join(folder, path))
  for (const path of fallbacks) copy(join(repository, path), join(folder, path))
  return { folder, ids: new Set(suite.tests.map(({ id }) => id)), defining, fallbacks }
}

/** Puts today's tests over the commit in `worktree`, and returns the resulting suite. */
export async function applyOverlay(
  overlay: Overlay,
  worktree: string,
  options: LoadOptions & { readonly dir: string },
): Promise<Suite> {
  const configs = within(
    worktree,
    CONFIG_NAMES.map((name) => join(options.dir, name)),
  )
  for (const path of [...configs, ...overlay.defining]) clear(worktree, path)
  for (const path of [...overlay.defining, ...overlay.fallbacks]) {
    if (!lstatSync(join(worktree, path), { throwIfNoEntry: false }) && staysInside(worktree, path)) {
      copy(join(overlay.folder, path), join(worktree, path))
    }
  }
  // The commit may hold an args file or a platform's oracle that today's tests lack. Removing one such file can bring
  // another into use, so this repeats until none is left.
  for (;;) {
    const suite = await loadSuite(options)
    const stale = within(
      worktree,
      definingFiles(
        suite,
        suite.tests.filter(({ id }) => overlay.ids.has(id)),
      ),
    ).filter((path) => !overlay.defining.has(path) && staysInside(worktree, path))
    if (stale.length === 0) return suite
    for (const path of stale) clear(worktree, path)
  }
}

/** Only files that git tracks count, because an untracked file may be a product of today's build. */
async function addedSince(repository: string, good: string, paths: readonly string[]): Promise<string[]> {
  const today = new Set((await git(repository, 'ls-files', '-z')).split('\0'))
  const then = new Set((await git(repository, 'ls-tree', '-rz', '--name-only', good)).split('\0'))
  return paths.filter((path) => today.has(path) && !then.has(path))
}

function within(folder: string, paths: readonly string[]): string[] {
  return paths.filter((path) => isInside(folder, path)).map((path) => relativePath(folder, path))
}

/** A commit may hold a link to a folder elsewhere, such as shared data, and files there must not be changed. */
function staysInside(worktree: string, path: string): boolean {
  let folder = dirname(join(worktree, path))
  while (!existsSync(folder)) folder = dirname(folder)
  return isInside(worktree, realpathSync(folder))
}

function clear(worktree: string, path: string): void {
  if (staysInside(worktree, path)) rmSync(join(worktree, path), { recursive: true, force: true })
}

function copy(from: string, to: string): void {
  mkdirSync(dirname(to), { recursive: true })
  cpSync(from, to, { verbatimSymlinks: true })
}
