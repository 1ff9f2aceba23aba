// A raw file cannot say what its type is, but bytes that are read as the wrong one have telling patterns.
import type { Warning } from '../../../base/warning.js'
import { ruleWarning } from '../../audit/rule-warnings.js'
import type { CompareJob } from '../../compare-job.js'
import { checkedBlocks } from './blocks.js'
import type { NamedVariable } from './variable-list.js'

const SAMPLE_LENGTH = 2000
/** The two halves of a true double are this alike once in thirty, so a few of them rule out chance. */
const ALIKE = { ratio: 16, share: 0.9, least: 4 }

/** Looks at the first values of a variable. */
export async function doubtfulTypeWarnings(
  { name, variable }: NamedVariable,
  job: CompareJob,
): Promise<Warning[]> {
  for await (const block of checkedBlocks(variable, 'oracle', job.pauser)) {
    if (!(block instanceof Float64Array || block instanceof Float32Array)) break
    const sample = block.slice(0, SAMPLE_LENGTH)
    const sign = isMostlyTiny(sample) ? 'are tiny or NaN' : holdsPairs(sample) && 'look like two float32 each'
    if (!sign) break
    const message = `Read as ${variable.type}, most values of ${name} in ${job.name ?? 'the oracle'} ${sign}, so a change may pass. Check "type", "endian" and "fortran" in "raw".`
    return [ruleWarning('doubtful-type', message)]
  }
  return []
}

/**
 * Integers that are read as floats are tiny, and so are round numbers in the wrong byte order, so an absolute
 * tolerance lets any of them pass. Negative integers are NaN, which equals NaN.
 */
function isMostlyTiny(values: Float32Array | Float64Array): boolean {
  const smallestNormal = values instanceof Float64Array ? 2 ** -1022 : 2 ** -126
  const [words, wordsEach] = [new Uint32Array(values.buffer), values.BYTES_PER_ELEMENT / 4]
  let lead = 0
  for (const [at, value] of values.entries()) {
    // Arithmetic leaves the bits of a NaN clear, but for the first few.
    const isOddNan = Number.isNaN(value) && ((words[(at + 1) * wordsEach - 1] as number) & 0x7ffff) !== 0
    if (value !== 0) lead += isOddNan || Math.abs(value) < smallestNormal ? 1 : -1
  }
  return lead > 0
}

/** Of two float32 that are read as one double, one is only its last digits. Neighbours tend to be of a size. */
function holdsPairs(values: Float32Array | Float64Array): boolean {
  if (values instanceof Float32Array) return false
  const halves = new Float32Array(Float64Array.from(new Set(values.filter(Boolean))).buffer)
  let alike = 0
  for (let at = 0; at < halves.length; at += 2) {
    const ratio = Math.abs((halves[at] as number) / (halves[at + 1] as number))
    if (ratio <= ALIKE.ratio && ratio >= 1 / ALIKE.ratio) alike++
  }
  return alike >= Math.max(ALIKE.least, (ALIKE.share * halves.length) / 2)
}
