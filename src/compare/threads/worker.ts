// This file is bundled as dist/compare-worker.js, which each worker thread runs.
import { asBuffer, type Content } from '../../base/content.js'
import { UsageError } from '../../base/usage-error.js'
import { compareContents } from '../compare.js'
import type { WorkerAnswer, WorkerTask } from './task.js'
import { nameTemporaryFolders } from './temporary-folder.js'

export default async function answer({
  expected,
  actual,
  rules,
  name,
  audit,
  folders,
}: WorkerTask): Promise<WorkerAnswer> {
  nameTemporaryFolders(folders)
  try {
    if (audit) {
      const { readAndAudit } = await import('../audit/read-and-audit.js')
      return { result: await readAndAudit(restored(expected), rules, { name, ...audit }) }
    }
    return { result: await compareContents(restored(expected), restored(actual), rules, { name }) }
  } catch (error) {
    if (error instanceof UsageError) return { usageError: error.message }
    if (error instanceof Error && 'syscall' in error)
      return { systemError: { ...error, message: error.message } }
    throw error
  }
}

/** A Buffer that is sent to a thread arrives as a plain Uint8Array. */
function restored(content: Content): Content {
  return 'bytes' in content ? { bytes: asBuffer(content.bytes) } : content
}
