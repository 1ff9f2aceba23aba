import type { Content } from '../../base/content.js'
import { decodedChunks } from '../lines/decoded-chunks.js'
import type { Pace } from '../pace.js'

/** NetCDF's default, the limits of floats and integers, runs of nines, and round powers of ten. */
const FILL_VALUE =
  /^(?:9\.969\d*e\+36|3\.40\d*e\+38|1\.79\d*e\+308|3\.276[78]0*e\+4|2\.147484e\+9|9\.999+0*e\+(?:[2-9]|\d\d+)|9\.990*e\+(?:2|\d\d+)|1\.0+e\+(?:1[5-9]|[2-9]\d|\d{3}))$/
/** The ways in which those values, and any of 1e20 or more, are printed. It may match other numbers too. */
const PRINTED_FILL_VALUE =
  /[eEdDqQ]\+?0*(?:1[4-9]|[2-9]\d|[1-9]\d\d)|\d\+\d{3}|(?<![\d.])(?:\d{16}|(?:0?\.)?(?:9\.?99(?:\.?9)*\.?0*(?!\d)|9\.?9999|3\.?276[78]0*(?!\d)|2\.?14748))/
/** So many characters are read twice, as a number may span two chunks. */
const OVERLAP = 64
/** No measured quantity spans this range within one variable, and rounding noise does not either. */
const IMPLAUSIBLE_RANGE = 1e22
/** Beside a small fill value such as 9999, anything below this is noise around zero. */
const NOISE = 1e-6

/** Whether `peak` looks like a stand-in for missing data, and lets a value of this size move by 1% or more. */
export function swampsValue(peak: number, peakTolerance: number, size: number): boolean {
  if (peakTolerance * peak < 0.01 * size || size >= peak) return false
  if (peak >= 1e20 && peak > IMPLAUSIBLE_RANGE * size) return true
  return (peak >= 1e15 || size > NOISE) && FILL_VALUE.test(peak.toExponential(6))
}

/** A quick look at text, which spares most runs the reading of every number. */
export async function mayHoldFillValue(text: Content, pace: Pace): Promise<boolean> {
  let tail = ''
  for (const chunk of decodedChunks(text)) {
    const piece = tail + chunk.toString('latin1')
    if (PRINTED_FILL_VALUE.test(piece)) return true
    // The tail starts between two numbers, so that the middle of one is not taken for a start.
    tail = piece.slice(-OVERLAP).replace(/^[\d.]{0,32}/, '')
    if (pace.due(chunk.length)) await pace.rest()
  }
  return false
}
