import { appendFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { type Content, chunksOf } from '../../../base/content.js'
import type { Pauser } from '../../pauser.js'
import { temporaryFolder } from '../../threads/temporary-folder.js'
import { ByteSource } from '../reading/byte-source.js'
import { unpacked } from '../reading/streams.js'
import { corrupt, Unreadable } from '../reading/unreadable.js'
import { isGzip } from './is-gzip.js'

/** More than this goes to a temporary file, as most formats need to seek. */
const MOST_IN_MEMORY = 4 << 20

/** Gives `use` what gzip content unpacks to, or why it does not. Other content is given as it is. */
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

/** zlib takes a zero after the packed data for padding, and would overlook whatever follows it. */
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
