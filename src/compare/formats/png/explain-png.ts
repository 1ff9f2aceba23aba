import { counted, grouped } from '../../../base/display.js'
import type { Comparison, Difference } from '../../comparison.js'
import { figure } from '../../explanation/explain.js'
import { failed, type Outcome } from '../../outcome.js'
import type { PixelRules } from '../../rules/rules.js'
import { shareDiffering } from '../../statistics/value-findings.js'
import type { PixelChanges } from './pixel-changes.js'
import { previews } from './previews.js'
import { type Image, LEVEL } from './read-png.js'

/** Rounding in a colour map or in blending moves a channel by no more levels than this. */
const LARGEST_NOISE = 2

export async function explainSizes(oracle: Image, output: Image): Promise<Outcome> {
  const size = ({ width, height }: Image): string => `${width} x ${height}`
  const summary = `the image has ${size(output)} pixels, and the oracle ${size(oracle)}`
  return failed({ as: 'png', summary, images: await previews(oracle, output) })
}

export async function explainPixels(
  oracle: Image,
  output: Image,
  changes: PixelChanges,
  { share = 0 }: PixelRules,
): Promise<Outcome> {
  const { sizes, failing, first, worst } = changes
  const levels = (sizes[worst] as number) / LEVEL
  const largest = `${figure(levels)} ${levels === 1 ? 'level' : 'levels'} of 255`
  const differenceAt = (pixel: number): Difference => ({
    variable: `pixel[x=${pixel % oracle.width}, y=${Math.floor(pixel / oracle.width)}]`,
    expected: colourOf(oracle, pixel),
    actual: colourOf(output, pixel),
  })
  const summary = [
    `${shareDiffering(failing, sizes.length, 'pixel')}, by up to ${largest}`,
    share > 0 && `"share" allows ${counted(pixelsAllowed(share, sizes.length), 'pixel')}`,
  ]
  const noise: Partial<Comparison> = {
    cause: { kind: 'noise', message: `no pixel moves by more than ${largest}, which looks like rounding` },
    advice: [`pixels: { tolerance: ${grouped(Math.ceil(levels))}${share > 0 ? `, share: ${share}` : ''} }`],
  }
  return failed({
    as: 'png',
    summary: summary.filter(Boolean).join('; '),
    ...(levels <= LARGEST_NOISE && noise),
    values: { compared: sizes.length, differing: failing },
    first: differenceAt(first),
    worst: differenceAt(worst),
    images: await previews(oracle, output, changes),
  })
}

/** The small addend corrects rounding, without which 0.29 of 100 pixels would be 28. */
export function pixelsAllowed(share: number, pixels: number): number {
  return Math.floor(share * pixels + 1e-7)
}

function colourOf({ samples, scale }: Image, pixel: number): string {
  const levels = Array.from(samples.subarray(4 * pixel, 4 * pixel + 4), (sample) =>
    Number(((sample * scale) / LEVEL).toFixed(3)),
  )
  return levels[3] === 255 ? `rgb(${levels.slice(0, 3).join(', ')})` : `rgba(${levels.join(', ')})`
}
