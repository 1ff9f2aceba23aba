import type { Pauser } from '../../pauser.js'
import { type Image, LEVEL } from './read-png.js'

export interface PixelChanges {
  /** For each pixel, the largest change of a channel, from 0 to 65,535. */
  readonly sizes: Uint16Array
  /** The largest change that the tolerance allows, on the same scale as `sizes`. */
  readonly allowed: number
  readonly failing: number
  /** The first pixel that fails, or -1. */
  readonly first: number
  readonly worst: number
  /** The largest change among the pixels that pass. */
  readonly largestAllowed: number
}

/** Compares two images of the same size. `tolerance` is in levels of 255. */
export async function pixelChanges(
  oracle: Image,
  output: Image,
  tolerance: number,
  pauser: Pauser,
): Promise<PixelChanges> {
  const { width, height } = oracle
  const sizes = new Uint16Array(width * height)
  const allowed = tolerance * LEVEL
  let [failing, first, worst, largestAllowed] = [0, -1, 0, 0]
  for (let row = 0; row < height; row++) {
    for (let pixel = row * width; pixel < (row + 1) * width; pixel++) {
      let size = 0
      for (let at = 4 * pixel; at < 4 * pixel + 4; at++) {
        const change =
          (output.samples[at] as number) * output.scale - (oracle.samples[at] as number) * oracle.scale
        size = Math.max(size, Math.abs(change))
      }
      sizes[pixel] = size
      if (size > (sizes[worst] as number)) worst = pixel
      if (size <= allowed) largestAllowed = Math.max(largestAllowed, size)
      else if (failing++ === 0) first = pixel
    }
    if (pauser.isDue(4 * width)) await pauser.pause()
  }
  return { sizes, allowed, failing, first, worst, largestAllowed }
}
