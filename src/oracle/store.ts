import { lstatSync, readFileSync, statSync } from 'node:fs'
import { type Content, chunksOf } from '../base/content.js'
import { shownPath } from '../base/paths.js'
import { plainCause } from '../base/system-error.js'
import { UsageError } from '../base/usage-error.js'
import type { OutputSpec } from '../suite/test-case.js'
import { removeFile, writeDurably } from './atomic-write.js'
import type { OraclePaths } from './oracle-paths.js'

const SMALL_BYTES = 1 << 20

/** An oracle's content, or undefined when there is none. An oracle that exists but cannot be read is an error. */
export function readOracle(path: string): Content | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false })
    if (stats?.isFile()) return stats.size <= SMALL_BYTES ? { bytes: readFileSync(path) } : { path }
    if (stats) throw new Error('it is not a regular file; move it, or give the oracle another path')
    if (lstatSync(path, { throwIfNoEntry: false }))
      throw new Error('it is a broken symbolic link; fix or remove it')
    return undefined
  } catch (error) {
    throw new UsageError(`Cannot read the oracle ${shownPath(path)}: ${plainCause(error)}.`)
  }
}

/** What an output must be: its oracle at `paths`, or the lines that its input gives. */
export function readExpected({ inline }: OutputSpec, paths: OraclePaths): Content | undefined {
  return inline
    ? { bytes: Buffer.from(inline.lines.map((line) => `${line}\n`).join(''), inline.encoding) }
    : readOracle(paths.oracle)
}

/** Writes an oracle, or deletes it when there is no content. */
export function saveOracle(path: string, content: Content | undefined): void {
  if (content) writeDurably(path, content)
  else removeFile(path)
}

export function sha256(content: Content): string {
  // The module is loaded only now, as a run that passes never needs it.
  const hash = process.getBuiltinModule('node:crypto').createHash('sha256')
  for (const chunk of chunksOf(content)) hash.update(chunk)
  return hash.digest('hex')
}
