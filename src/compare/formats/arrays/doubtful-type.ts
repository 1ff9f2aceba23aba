// A raw file does not state its type, but bytes that are read as the wrong type show telltale patterns.
import type { Warning } from '../../../base/warning.js'
import { ruleWarning } from '../../audit/warning-codes.js'
import type { CompareJob } from '../../compare-job.js'
import { checkedBlocks } from './blocks.js'
import type { NamedVariable } from './variable-list.js'

const SAMPLE_LENGTH = 2000
/**
 * By chance, the two halves of a true double are within this ratio about once in thirty, so a few such values
 * suffice.
 */
const ALIKE = { ratio: 16, share: 0.9, least: 4 }

/** Warns if the first values of a variable suggest that `raw` gives the wrong type. */
export async function doubtfulTypeWarnings(
  { name, variable }: NamedVariable,
  job: CompareJob,
): Promise<Warning[]> {
  for await (const block of checkedBlocks(variable, 'oracle', job.pauser)) {
    if (!(block instanceof Float64Array || block instanceof Float32Array)) break
    const sample = block.slice(0, SAMPLE_LENGTH)
    const symptom = isMostlyTiny(sample)
      ? 'are tiny or NaN'
      : holdsPairs(sample) && 'look like two float32 each'
    if (!symptom) break
    const message = `Read as ${variable.type}, most values of ${name} in ${job.name ?? 'the oracle'} ${symptom}, so a change may pass. Check "type", "endian" and "fortran" in "raw".`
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
  let tinyMinusNormal = 0
  for (const [at, value] of values.entries()) {
    // A NaN that comes from arithmetic has only its first few fraction bits set.
    const isOddNan = Number.isNaN(value) && ((words[(at + 1) * wordsEach - 1] as number) & 0x7ffff) !== 0
    if (value !== 0) tinyMinusNormal += isOddNan || Math.abs(value) < smallestNormal ? 1 : -1
  }
  return tinyMinusNormal > 0
}

/**
 * Whether the doubles look like two float32 each, which is likely if the two halves are usually of similar size.
 * A change to the lower half would be seen only as a change in the double's last digits.
 */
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
