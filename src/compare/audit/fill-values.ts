/** NetCDF's default, the limits of floats and integers, runs of nines, and round powers of ten. */
const FILL_VALUE =
  /^(?:9\.969\d*e\+36|3\.40\d*e\+38|1\.79\d*e\+308|3\.276[78]0*e\+4|2\.147484e\+9|9\.999+0*e\+\d+|9\.990*e\+(?:2|\d\d+)|1\.0+e\+(?:1[5-9]|[2-9]\d|\d{3}))$/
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
