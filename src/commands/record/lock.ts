import { mkdirSync, rmSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { shownPath } from '../../base/paths.js'
import { errorCode, plainCause } from '../../base/system-error.js'
import { UsageError } from '../../base/usage-error.js'

/** Saving takes moments, so a lock this old was left by a process that was killed. */
const STALE_MS = 60_000
const POLL_MS = 25

/**
 * Runs `work` while no other process changes this test folder. The lock is a folder, because creating a folder is
 * atomic even on network disks.
 */
export async function withLock<Result>(
  root: string,
  signal: AbortSignal,
  work: () => Promise<Result>,
): Promise<Result> {
  const lock = join(root, '.oracle-regress-lock')
  while (!take(lock)) await sleep(POLL_MS, undefined, { signal })
  try {
    return await work()
  } finally {
    rmSync(lock, { recursive: true, force: true })
  }
}

function take(lock: string): boolean {
  try {
    mkdirSync(lock)
    return true
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') {
      throw new UsageError(`Cannot write ${shownPath(lock)}: ${plainCause(error)}.`)
    }
  }
  const takenAt = statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? Date.now()
  if (Date.now() - takenAt > STALE_MS) rmSync(lock, { recursive: true, force: true })
  return false
}
