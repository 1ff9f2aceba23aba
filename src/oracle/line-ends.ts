import { type Content, sizeOf, sliceOf } from '../base/content.js'
import { statOrNothing } from '../base/stat.js'
import type { OutputSpec } from '../suite/test-case.js'
import { sha256 } from './store.js'

/** A longer text does not fit in one string once it has CRLF. */
const LARGEST_BYTES = 200 << 20

/** What a run on another machine wrote, and the digest of the oracle that it found. */
interface Offered {
  readonly output?: Content
  readonly oracleSha256?: string
}

/**
 * Git may give two checkouts of one commit different line ends. Where that alone sets this oracle apart from
 * the run's, gives the offer as if the run had been here, and the output this checkout's line ends.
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
  // It may have been accepted here before.
  return output && sha256(output) === digest ? { ...offered, output } : offered
}

/** Git converts nothing that holds a zero byte. */
function textOf(content: Content): string | undefined {
  const size = sizeOf(content)
  const bytes = size <= LARGEST_BYTES ? sliceOf(content, 0, size) : undefined
  return bytes && !bytes.includes(0) ? bytes.toString('latin1') : undefined
}

function withEnds(text: string, end: string): Content {
  return { bytes: Buffer.from(text.replace(/\r?\n/g, end), 'latin1') }
}
