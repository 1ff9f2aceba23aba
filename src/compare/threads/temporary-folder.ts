import { mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

let prefix: string | undefined

/** A thread that is stopped runs no `finally`, so it names its folders in a way that its starter can find. */
export function nameTemporaryFolders(name: string): void {
  prefix = name
}

/** A new folder, which the caller removes. */
export function temporaryFolder(): string {
  return mkdtempSync(join(tmpdir(), prefix ?? 'oracle-regress-'))
}

export function removeTemporaryFolders(name: string): void {
  try {
    for (const entry of readdirSync(tmpdir()).filter((each) => each.startsWith(name))) {
      rmSync(join(tmpdir(), entry), { recursive: true, force: true, maxRetries: 3 })
    }
  } catch {
    // The reason why the thread was stopped matters more than a folder that stays.
  }
}
