import type { Pauser } from '../../pauser.js'
import { type NumberArray, peakOf } from '../../tolerance/arrays.js'
import { magnitudeOf } from '../../tolerance/binary.js'
import type { Variable } from '../reading/variable.js'
import { checkedBlocks, widthOf } from './blocks.js'

/** The largest finite magnitude of a variable, without its fill values. */
export async function peakIn(variable: Variable, pauser: Pauser): Promise<number> {
  const { fills = [] } = variable
  let peak = 0
  for await (const block of checkedBlocks(variable, 'oracle', pauser)) {
    const values = block as NumberArray
    const width = widthOf(variable)
    if (width === 1 && fills.length === 0) peak = Math.max(peak, peakOf(values))
    else {
      for (let at = 0; at < values.length; at += width) {
        const value = values[at] as number
        const size = width === 1 ? Math.abs(Number(value)) : magnitudeOf(value, values[at + 1] as number)
        if (size > peak && size < Number.POSITIVE_INFINITY && !fills.includes(value)) peak = size
      }
    }
  }
  return peak
}
