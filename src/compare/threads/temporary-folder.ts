import { mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

let prefix: string | undefined

/**
 * Sets the prefix of this thread's temporary folders. A stopped thread cannot clean up, so the main thread
 * finds its folders by the prefix.
 */
export function nameTemporaryFolders(name: string): void {
  prefix = name
}

/** Creates a folder, which the caller must remove. */
export function temporaryFolder(): string {
  return mkdtempSync(join(tmpdir(), prefix ?? 'oracle-regress-'))
}

export function removeTemporaryFolders(name: string): void {
  try {
    for (const entry of readdirSync(tmpdir()).filter((each) => each.startsWith(name))) {
      rmSync(join(tmpdir(), entry), { recursive: true, force: true, maxRetries: 3 })
    }
  } catch {
    // A failure to clean up must not hide the error that explains why the thread was stopped.
  }
}
