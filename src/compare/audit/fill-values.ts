import type { Content } from '../../base/content.js'
import { decodedChunks } from '../lines/decoded-chunks.js'
import type { Pauser } from '../pauser.js'

/**
 * Common fill values: NetCDF's default, the limits of floats and integers, runs of nines, and large powers of
 * ten.
 */
const FILL_VALUE =
  /^(?:9\.969\d*e\+36|3\.40\d*e\+38|1\.79\d*e\+308|3\.276[78]0*e\+4|2\.147484e\+9|9\.99+0*e\+(?:[2-9]|\d\d+)|1\.0+e\+(?:1[5-9]|[2-9]\d|\d{3}))$/
/** The ways in which those values, and any of 1e20 or more, are printed. They match some other numbers too. */
const PRINTED_FILL_VALUES = [
  /[eEdDqQ]\+?0*(?:1[4-9]|[2-9]\d|[1-9]\d\d)|\+\d{3}/,
  /(?<![\d.])(?:\d{16}|9{3,}(?:\.9*(?:000|0*(?!\d))|0*(?![\d.]))|3276[78]|214748)/,
  /\.(?:99+(?:000\d*|0*)|3?276[78]0*|2?14748\d*)[eEdDqQ]\+?0*(?:[2-9]|1\d)/,
]
/** This many characters are searched twice, because a number may span two chunks. */
const OVERLAP = 64
/** No smaller number is taken for a fill value. */
const SMALLEST = 999
/** A real result is unlikely to equal a fill value of this size or more by chance. */
const HUGE = 1e15
/** No measured quantity spans this range within one variable, and rounding noise does not either. */
const IMPLAUSIBLE_RANGE = 1e22
/** Beside a small fill value such as 9999, anything below this is noise around zero. */
const NOISE = 1e-6

/**
 * Whether `peak` looks like a fill value for missing data, and `peak-tolerance` then lets a value of this
 * `size` move by 1% or more.
 */
export function fillValueHides(peak: number, peakTolerance: number, size: number): boolean {
  if (peak < SMALLEST || size >= peak || peakTolerance * peak < 0.01 * size) return false
  if (peak >= 1e20 && peak > IMPLAUSIBLE_RANGE * size) return true
  if (peak < HUGE && size <= NOISE) return false
  return FILL_VALUE.test(peak.toExponential(6)) || /^9+$/.test(String(peak))
}

/** Finds a value that is barely checked, because a fill value is the peak of its variable. */
export class FillValuePeaks<Place> {
  /** For each peak that looks like a fill value, the first value that it hides. */
  private readonly hiddenValues: Map<number, Place> = new Map()
  /** The peaks that other values come close to, and that are therefore real results. */
  private readonly realPeaks: Set<number> = new Set()

  get first(): { peak: number; hiddenValue: Place } | undefined {
    for (const [peak, hiddenValue] of this.hiddenValues)
      if (!this.realPeaks.has(peak)) return { peak, hiddenValue }
    return undefined
  }

  add(size: number, peak: number, peakTolerance: number, place: Place): void {
    if (peak < SMALLEST || size >= peak) return
    // In a counter that runs up to 999, the 999 is not a fill value.
    if (peak < HUGE && size > peak / 2) {
      if (!this.realPeaks.has(peak) && fillValueHides(peak, 1, 1)) this.realPeaks.add(peak)
    } else if (!this.hiddenValues.has(peak) && fillValueHides(peak, peakTolerance, size))
      this.hiddenValues.set(peak, place)
  }
}

/** A quick search of the text, which saves most runs from scanning every number for fill values. */
export async function mayHoldFillValue(text: Content, pauser: Pauser): Promise<boolean> {
  let tail = ''
  for (const chunk of decodedChunks(text)) {
    const piece = tail + chunk.toString('latin1')
    if (PRINTED_FILL_VALUES.some((pattern) => pattern.test(piece))) return true
    // The overlap starts between two numbers, so that the middle of a number is not mistaken for its start.
    tail = piece.slice(-OVERLAP).replace(/^[\d.]{0,32}/, '')
    if (pauser.isDue(chunk.length)) await pauser.pause()
  }
  return false
}
