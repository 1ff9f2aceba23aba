/** A tolerance is this many times what was seen, as a few runs show less than many will. */
const MARGIN = 10
/** A number that moves by a larger fraction of itself is unstable. Sums in single precision reach this. */
export const MOST_RELATIVE = 1e-4
/** What is left when large numbers cancel is below this fraction of them. */
export const MOST_RESIDUE = 1e-10
/** One huge number elsewhere in the output does not make this much movement noise. */
export const LARGEST_RESIDUE = 1e-6
/** The oracle is one more run, so it may lie this many times the runs' own spread beyond them. */
export const MOST_SPREADS = 3
export const NAMES_RESIDUE = /resid|err|drift|diff|balance|\bnet\b|norm|defect|diverg|conserv|delta/i

/** The noise with its margin, rounded up to one digit. */
export function withMargin(noise: number): number {
  const [digits, exponent] = (noise * MARGIN).toExponential(2).split('e')
  return Number(`${Math.ceil(Number(digits))}e${exponent}`)
}
