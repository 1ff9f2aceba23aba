import { appendFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { type Content, chunksOf } from '../../../base/content.js'
import type { Pauser } from '../../pauser.js'
import { temporaryFolder } from '../../threads/temporary-folder.js'
import { ByteSource } from '../reading/byte-source.js'
import { unpacked } from '../reading/streams.js'
import { corrupt, Unreadable } from '../reading/unreadable.js'
import { isGzip } from './is-gzip.js'

/** Content that unpacks to more bytes than this goes to a temporary file, because most readers need to seek. */
const MOST_IN_MEMORY = 4 << 20

/**
 * Calls `use` with the unpacked content, or with the reason why it cannot be unpacked. Other content is passed
 * on as it is.
 */
export async function withUnpacked<Result>(
  content: Content,
  pauser: Pauser,
  use: (content: Content | Unreadable) => Promise<Result>,
): Promise<Result> {
  if (!isGzip(content)) return use(content)
  let folder: string | undefined
  async function unpack(): Promise<Content> {
    let [held, size]: [Buffer[], number] = [[], 0]
    for await (const chunk of unpacked(chunksOf(content), 'gzip', undefined, (end) =>
      checkRest(content, end),
    )) {
      held.push(chunk)
      size += chunk.length
      if (pauser.isDue(chunk.length)) await pauser.pause()
      if (size <= MOST_IN_MEMORY) continue
      folder ??= temporaryFolder()
      for (const piece of held) appendFileSync(join(folder, 'unpacked'), piece)
      held = []
    }
    return folder === undefined ? { bytes: Buffer.concat(held) } : { path: join(folder, 'unpacked') }
  }
  try {
    return await use(
      await unpack().catch((error: unknown) => {
        if (error instanceof Unreadable) return error
        throw error
      }),
    )
  } finally {
    if (folder !== undefined) rmSync(folder, { recursive: true, force: true })
  }
}

/** zlib treats a zero byte after the compressed data as padding, and would overlook anything that follows it. */
function checkRest(content: Content, end: number): void {
  const source = new ByteSource(content)
  try {
    for (const chunk of source.chunks(end, source.size - end)) {
      if (chunk.some(Boolean)) throw corrupt('other bytes follow the compressed data')
    }
  } finally {
    source.close()
  }
}
