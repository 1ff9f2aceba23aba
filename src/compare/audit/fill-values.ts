import type { Content } from '../../base/content.js'
import { decodedChunks } from '../lines/decoded-chunks.js'
import type { Pace } from '../pace.js'

/** NetCDF's default, the limits of floats and integers, runs of nines, and round powers of ten. */
const FILL_VALUE =
  /^(?:9\.969\d*e\+36|3\.40\d*e\+38|1\.79\d*e\+308|3\.276[78]0*e\+4|2\.147484e\+9|9\.99+0*e\+(?:[2-9]|\d\d+)|1\.0+e\+(?:1[5-9]|[2-9]\d|\d{3}))$/
/** The ways in which those values, and any of 1e20 or more, are printed. They match some other numbers too. */
const PRINTED_FILL_VALUES = [
  /[eEdDqQ]\+?0*(?:1[4-9]|[2-9]\d|[1-9]\d\d)|\+\d{3}/,
  /(?<![\d.])(?:\d{16}|9{3,}(?:\.9*(?:000|0*(?!\d))|0*(?![\d.]))|3276[78]|214748)/,
  /\.(?:99+(?:000\d*|0*)|3?276[78]0*|2?14748\d*)[eEdDqQ]\+?0*(?:[2-9]|1\d)/,
]
/** So many characters are read twice, as a number may span two chunks. */
const OVERLAP = 64
/** From here on, a fill value is no size that a result has by chance. */
const HUGE = 1e15
/** No measured quantity spans this range within one variable, and rounding noise does not either. */
const IMPLAUSIBLE_RANGE = 1e22
/** Beside a small fill value such as 9999, anything below this is noise around zero. */
const NOISE = 1e-6

/** Finds a value that a stand-in for missing data, as the peak of its variable, lets move by 1% or more. */
export class FillValuePeaks<Place> {
  /** By each peak that may be a fill value: the first value that it swamps, and whether any value comes near it. */
  private readonly peaks: Map<number, { swamped?: Place; isApproached: boolean }> = new Map()
  private readonly ordinary: Set<number> = new Set()

  get first(): { peak: number; swamped: Place } | undefined {
    for (const [peak, { swamped, isApproached }] of this.peaks)
      if (swamped && !isApproached) return { peak, swamped }
    return undefined
  }

  add(size: number, peak: number, peakTolerance: number, place: Place): void {
    if (size >= peak || peakTolerance === 0) return
    const isImplausible = peak >= 1e20 && peak > IMPLAUSIBLE_RANGE * size
    if (!isImplausible && !this.looksLikeFill(peak)) return
    const found = this.peaks.get(peak) ?? { isApproached: false }
    this.peaks.set(peak, found)
    // A count that runs up to 999 is no fill value.
    found.isApproached ||= peak < HUGE && size > peak / 2
    if (peakTolerance * peak >= 0.01 * size && (peak >= HUGE || size > NOISE)) found.swamped ??= place
  }

  private looksLikeFill(peak: number): boolean {
    if (peak < 999 || this.ordinary.has(peak)) return false
    if (FILL_VALUE.test(peak.toExponential(6)) || /^9+$/.test(String(peak))) return true
    // Only the peaks of the latest rows are worth remembering.
    if (this.ordinary.size > 1000) this.ordinary.clear()
    this.ordinary.add(peak)
    return false
  }
}

/** A quick look at text, which spares most runs the reading of every number. */
export async function mayHoldFillValue(text: Content, pace: Pace): Promise<boolean> {
  let tail = ''
  for (const chunk of decodedChunks(text)) {
    const piece = tail + chunk.toString('latin1')
    if (PRINTED_FILL_VALUES.some((pattern) => pattern.test(piece))) return true
    // The tail starts between two numbers, so that the middle of one is not taken for a start.
    tail = piece.slice(-OVERLAP).replace(/^[\d.]{0,32}/, '')
    if (pace.due(chunk.length)) await pace.rest()
  }
  return false
}
