/** A tolerance is this many times the noise that was seen, because a few runs show less noise than many will. */
const MARGIN = 10
/** A residue, which is what rounding leaves when large numbers cancel, is below this fraction of those numbers. */
export const MOST_RESIDUE = 1e-10
/** No residue is larger than this, even if the output has a huge number elsewhere. */
export const LARGEST_RESIDUE = 1e-6
/** The oracle is one more run, so it may lie outside the runs by this many times their own spread. */
export const MOST_SPREADS = 3
export const NAMES_RESIDUE = /resid|err|drift|diff|balance|\bnet\b|norm|defect|diverg|conserv|delta/i

/** The noise with its margin, rounded up to one digit. */
export function withMargin(noise: number): number {
  const [digits, exponent] = (noise * MARGIN).toExponential(2).split('e')
  return Number(`${Math.ceil(Number(digits))}e${exponent}`)
}
