import { type Content, chunksOf, sizeOf, sliceOf } from '../base/content.js'
import { HEAD_BYTES, isBinary } from '../compare/index.js'

const NAN = /(?<![A-Za-z_])(?:NaN|nan|NAN)(?![A-Za-z_])/
const SEAM = 4

/** What is worth a warning about content that is about to become an oracle. */
export function doubtsAbout(oracle: string, content: Content): string[] {
  if (sizeOf(content) === 0)
    return [`the oracle ${oracle} is empty; check that the program should write nothing`]
  return holdsNan(content) ? [`the oracle ${oracle} holds NaN; check that this result is right`] : []
}

function holdsNan(content: Content): boolean {
  if (isBinary(sliceOf(content, 0, HEAD_BYTES))) return false
  let tail = ''
  for (const chunk of chunksOf(content)) {
    const text = tail + chunk.toString('latin1')
    if (NAN.test(text)) return true
    tail = text.slice(-SEAM)
  }
  return false
}
