import { type Content, sizeOf, sliceOf } from '../base/content.js'
import { statOrNothing } from '../base/stat.js'
import type { OutputSpec } from '../suite/test-case.js'
import { sha256 } from './store.js'

/** A larger file might not fit in one string once its line ends are CRLF. */
const LARGEST_BYTES = 200 << 20

/** What a run on another machine wrote, and the digest of the oracle that it found. */
interface Offered {
  readonly output?: Content
  readonly oracleSha256?: string
}

/**
 * Git may give two checkouts of one commit different line ends. If only line ends set the local oracle apart from
 * the one that the run saw, this converts the output to the local line ends and gives the local oracle's digest.
 */
export function inLocalLineEnds(spec: OutputSpec, oracle: string, offered: Offered): Offered {
  const isText = spec.rules.as !== 'bytes' && statOrNothing(oracle)?.isFile()
  const local = isText ? textOf({ path: oracle }) : undefined
  if (local === undefined || offered.oracleSha256 === undefined) return offered
  const [here, there] = local.includes('\r\n') ? ['\r\n', '\n'] : ['\n', '\r\n']
  const text = offered.output && textOf(offered.output)
  const output = text === undefined ? offered.output : withEnds(text, here)
  const digest = sha256({ path: oracle })
  if (digest === offered.oracleSha256) return offered
  if (sha256(withEnds(local, there)) === offered.oracleSha256) return { output, oracleSha256: digest }
  // The converted output may already have been accepted in this checkout.
  return output && sha256(output) === digest ? { ...offered, output } : offered
}

/** The content as text, unless it holds a zero byte. Git never converts the line ends of such a file. */
function textOf(content: Content): string | undefined {
  const size = sizeOf(content)
  const bytes = size <= LARGEST_BYTES ? sliceOf(content, 0, size) : undefined
  return bytes && !bytes.includes(0) ? bytes.toString('latin1') : undefined
}

function withEnds(text: string, end: string): Content {
  return { bytes: Buffer.from(text.replace(/\r?\n/g, end), 'latin1') }
}
