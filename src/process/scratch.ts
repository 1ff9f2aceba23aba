import { chmodSync, lstatSync, mkdtempSync, readdirSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { plainCause } from '../base/system-error.js'
import { UsageError } from '../base/usage-error.js'
import type { CleanupGuard } from './cleanup-guard.js'

/** A run's temporary folder, made when it is first needed. */
export class Scratch {
  readonly #guard: CleanupGuard
  #root: string | undefined
  #count = 0

  constructor(guard: CleanupGuard) {
    this.#guard = guard
  }

  /** An unused path. All are equally long, so that a program which prints one in a padded column always pads it alike. */
  newPath(): string {
    this.#root ??= this.#create()
    return join(this.#root, String(++this.#count).padStart(7, '0'))
  }

  /** Calls `use` with a function that gives unused paths, and afterwards removes whatever was made at them. */
  async withPaths<Result>(use: (newPath: () => string) => Promise<Result>): Promise<Result> {
    const paths: string[] = []
    try {
      return await use(() => {
        const path = this.newPath()
        paths.push(path)
        return path
      })
    } finally {
      paths.forEach(removeScratch)
    }
  }

  remove(): void {
    if (this.#root !== undefined) removeScratch(this.#root)
  }

  #create(): string {
    try {
      const root = mkdtempSync(join(realpathSync.native(tmpdir()), 'oracle-regress-'))
      this.#guard.watchFolder(root)
      return root
    } catch (error) {
      throw new UsageError(
        `cannot make a scratch folder in ${tmpdir()} (set TMPDIR to use another): ${plainCause(error)}`,
      )
    }
  }
}

/** Failing to tidy up never changes a verdict. */
export function removeScratch(path: string): void {
  try {
    if (lstatSync(path, { throwIfNoEntry: false })) rmSync(path, { recursive: true, force: true })
  } catch {
    try {
      makeWritable(path)
      rmSync(path, { recursive: true, force: true, maxRetries: 3 })
    } catch {}
  }
}

function makeWritable(folder: string): void {
  chmodSync(folder, 0o700)
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (entry.isDirectory()) makeWritable(join(folder, entry.name))
  }
}
