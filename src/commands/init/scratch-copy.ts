import {
  chmodSync,
  constants,
  copyFileSync,
  type Dirent,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  rmSync,
  symlinkSync,
} from 'node:fs'
import { basename, dirname, join, parse } from 'node:path'
import { isInside, realPath } from '../../base/paths.js'
import { statOrNothing } from '../../base/stat.js'

/** A small file costs about as much to copy as this many bytes. */
const BYTES_PER_FILE = 20_000
const MOST_TEST_BYTES = 2 ** 30
const MOST_OTHER_BYTES = 2 ** 27
const EXECUTABLE = 0o111
const OWNER_MAY_WRITE = 0o200

export interface InitFolders {
  /** The test folder. */
  readonly root: string
  readonly project: string
  readonly cwd: string
}

interface CopyEntry {
  readonly path: string
  readonly kind: 'folder' | 'file' | 'link'
  readonly bytes: number
}

/** The test folder and the project around it, copied so that a program may write where it likes. */
export class ScratchCopy {
  private readonly stamps = new Map<string, string>()

  constructor(
    private readonly folder: string,
    private readonly folders: InitFolders,
  ) {}

  /** Where a path lies in the copy. The whole path is kept, so that ../ still leads to the same folder. */
  pathOf(original: string): string {
    return join(this.folder, original.slice(parse(original).root.length))
  }

  /** Makes the copy. `named` are the paths in the program's command. Returns false if the test folder is too large. */
  fill(named: readonly string[]): boolean {
    const { root, project, cwd } = this.folders
    const tests = this.entriesBelow(root, MOST_TEST_BYTES)
    if (!tests) return false
    for (const folder of [cwd, dirname(root)]) mkdirSync(this.pathOf(folder), { recursive: true })
    for (const entry of tests) this.copy(entry)
    for (const { path, kind } of tests) if (kind === 'file') this.stamps.set(path, this.stampOf(path))

    let room = MOST_OTHER_BYTES
    const holdsProgram = (path: string): number => Number(named.some((each) => isInside(path, each)))
    for (const path of entriesAround(project, root).sort((a, b) => holdsProgram(b) - holdsProgram(a))) {
      const entries = this.entriesBelow(path, room) ?? []
      for (const entry of entries) this.copy(entry)
      room -= entries.reduce((sum, { bytes }) => sum + bytes, 0)
    }
    // The program itself may lie outside the project, or in a build folder that is too large.
    for (const path of named.filter((each) => !existsSync(this.pathOf(each)))) {
      mkdirSync(dirname(this.pathOf(path)), { recursive: true })
      const entries = isExecutable(path)
        ? [{ path, kind: 'link', bytes: 0 } as const]
        : this.entriesBelow(path, MOST_OTHER_BYTES)
      for (const entry of entries ?? []) this.copy(entry)
    }
    return true
  }

  /**
   * Copies changed test files again, because a wrong guess may have made the program overwrite an input or an
   * oracle.
   */
  restoreTests(): void {
    for (const [path, stamp] of this.stamps) {
      if (this.stampOf(path) === stamp) continue
      mkdirSync(dirname(this.pathOf(path)), { recursive: true })
      this.copy({ path, kind: 'file', bytes: 0 })
      this.stamps.set(path, this.stampOf(path))
    }
  }

  private stampOf(path: string): string {
    const stats = statOrNothing(this.pathOf(path))
    return `${stats?.size} ${stats?.ctimeMs}`
  }

  /** Everything at and below `start`, or undefined if that comes to more than `room` bytes. */
  private entriesBelow(start: string, room: number): CopyEntry[] | undefined {
    const entries: CopyEntry[] = []
    const [pending, followed] = [[start], new Set<string>()]
    let total = 0
    for (const path of pending) {
      const stats = statOrNothing(path)
      if (!stats || basename(path) === '.git' || !(stats.isFile() || stats.isDirectory())) continue
      const isLink = lstatSync(path).isSymbolicLink()
      // The target of a link out of the project is copied, because a write through the link would change the
      // original.
      const staysLink =
        isLink && (this.isInProject(path) || isExecutable(path) || followed.has(realPath(path)))
      if (isLink) followed.add(realPath(path))
      const kind =
        staysLink || basename(path) === 'node_modules' ? 'link' : stats.isFile() ? 'file' : 'folder'
      const bytes = BYTES_PER_FILE + (kind === 'file' ? stats.size : 0)
      entries.push({ path, kind, bytes })
      total += bytes
      if (total > room) return undefined
      if (kind === 'folder') for (const { name } of listing(path)) pending.push(join(path, name))
    }
    return entries
  }

  private isInProject(path: string): boolean {
    return isInside(this.folders.project, realPath(path))
  }

  private copy({ path, kind }: CopyEntry): void {
    const [copy, target] = [this.pathOf(path), realPath(path)]
    try {
      if (kind !== 'folder') rmSync(copy, { force: true, recursive: true })
      if (kind === 'folder') mkdirSync(copy, { recursive: true })
      else if (kind === 'link') {
        const isCopied = target !== path && this.isInProject(path)
        symlinkSync(isCopied ? this.pathOf(target) : target, copy, 'junction')
      } else {
        copyFileSync(path, copy, constants.COPYFILE_FICLONE)
        chmodSync(copy, lstatSync(copy).mode | OWNER_MAY_WRITE)
      }
    } catch {
      // An unreadable file is left out, and a test that needs it then fails its trial.
    }
  }
}

function isExecutable(path: string): boolean {
  const stats = statOrNothing(path)
  return stats?.isFile() === true && (stats.mode & EXECUTABLE) !== 0
}

/** The entries of `folder` and of each folder between it and `root`, apart from those that lead to `root`. */
function entriesAround(folder: string, root: string): string[] {
  if (folder === root) return []
  return listing(folder)
    .map(({ name }) => join(folder, name))
    .flatMap((path) => (isInside(path, root) ? entriesAround(path, root) : path))
}

function listing(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
  } catch {
    return []
  }
}
