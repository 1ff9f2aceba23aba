import { type Content, chunksOf, sliceOf } from '../../base/content.js'
import type { CompareJob } from '../compare-job.js'
import { HEAD_BYTES, isBinary } from '../content/encoding.js'
import { formatBySignature, isLines, namedFormat } from '../formats/choose-format.js'
import type { OracleDefect } from '../formats/format.js'
import { FORMATS } from '../formats/formats.js'
import { withUnpackedSides } from '../formats/gzip/unpacked-job.js'
import { Pauser } from '../pauser.js'
import type { Rules } from '../rules/rules.js'

const NAN = /(?<![A-Za-z_])(?:NaN|nan|NAN)(?![A-Za-z_])/
const OVERLAP = 4

/** Finds a reason not to keep content as an oracle: a NaN in it, or damage to a data file. */
export function findOracleDefect(content: Content, rules: Rules): Promise<OracleDefect | undefined> {
  const job = { expected: content, actual: content, rules, pauser: new Pauser() }
  return withUnpackedSides(job, defectInUnpacked, async (_, reason) =>
    (await import('../formats/arrays/oracle-defects.js')).defectFrom(reason),
  )
}

async function defectInUnpacked(job: CompareJob): Promise<OracleDefect | undefined> {
  const head = sliceOf(job.expected, 0, HEAD_BYTES)
  const format = namedFormat(job.rules) === 'raw' ? 'raw' : formatBySignature(head, {})
  const doubt = format && (await (await FORMATS[format].load()).findDefect?.(job))
  // A text file that its format cannot read may be in a dialect. It is then compared as text, and is not
  // corrupt.
  if (format && !(doubt?.kind === 'corrupt' && isLines(format, head))) return doubt
  return !isBinary(head) && holdsNan(job.expected) ? { kind: 'nan', description: 'holds NaN' } : undefined
}

function holdsNan(content: Content): boolean {
  let tail = ''
  for (const chunk of chunksOf(content)) {
    const text = tail + chunk.toString('latin1')
    if (NAN.test(text)) return true
    tail = text.slice(-OVERLAP)
  }
  return false
}
