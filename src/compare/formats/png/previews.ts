import type { Images, Picture } from '../../comparison.js'
import type { PixelChanges } from './pixel-changes.js'
import { type Image, LEVEL } from './read-png.js'

const LONGEST_SIDE = 1000
/** The limit on the three pictures together, in characters of base64. */
const MOST_CHARACTERS = 200_000
const FAILING = [229, 25, 60]
const TOLERATED = [240, 170, 20]

type Encode = (width: number, height: number, samples: Uint8Array) => string

/** Makes copies of the images for the report, and shrinks them until they fit the limit. */
export async function previews(oracle: Image, output: Image, changes?: PixelChanges): Promise<Images> {
  const { PNG } = (await import('pngjs')).default
  const encode: Encode = (width, height, samples) => {
    const png = { width, height, data: Buffer.from(samples.buffer) } as InstanceType<typeof PNG>
    return PNG.sync.write(png, { deflateLevel: 6, deflateStrategy: 0, filterType: 2 }).toString('base64')
  }
  const longest = Math.max(oracle.width, oracle.height, output.width, output.height)
  for (let step = Math.ceil(longest / LONGEST_SIDE); ; ) {
    const [expected, actual] = [shrunk(oracle, step, encode), shrunk(output, step, encode)]
    const difference = changes && differenceOf(oracle, changes, step, encode)
    const excess = (expected.png.length + actual.png.length + (difference?.length ?? 0)) / MOST_CHARACTERS
    const worst = changes && { x: changes.worst % oracle.width, y: Math.floor(changes.worst / oracle.width) }
    if (excess <= 1) return { expected, actual, difference, worst }
    step = Math.max(step + 1, Math.floor(step * Math.sqrt(excess)))
  }
}

/** Makes a picture with one pixel for each square of `step` by `step` pixels. */
function pictureOfSquares(
  { width, height }: Image,
  step: number,
  encode: Encode,
  colourOf: (pixels: readonly number[]) => readonly number[],
): string {
  const [columns, rows] = [Math.ceil(width / step), Math.ceil(height / step)]
  const samples = new Uint8Array(4 * columns * rows)
  for (let square = 0; square < columns * rows; square++) {
    const [left, top] = [(square % columns) * step, Math.floor(square / columns) * step]
    const pixels: number[] = []
    for (let y = top; y < Math.min(top + step, height); y++)
      for (let x = left; x < Math.min(left + step, width); x++) pixels.push(y * width + x)
    samples.set(colourOf(pixels), 4 * square)
  }
  return encode(columns, rows, samples)
}

function shrunk(image: Image, step: number, encode: Encode): Picture {
  const { width, height, samples, scale } = image
  const mean = (pixels: readonly number[], channel: number): number => {
    let sum = 0
    for (const pixel of pixels) sum += samples[4 * pixel + channel] as number
    return Math.round((sum * scale) / LEVEL / pixels.length)
  }
  const png = pictureOfSquares(image, step, encode, (all) => [
    mean(all, 0),
    mean(all, 1),
    mean(all, 2),
    mean(all, 3),
  ])
  return { width, height, png }
}

/** Draws the differences. Each square shows its largest change, so that shrinking never hides a single pixel. */
function differenceOf(
  image: Image,
  { sizes, allowed, worst }: PixelChanges,
  step: number,
  encode: Encode,
): string {
  const largest = sizes[worst] as number
  return pictureOfSquares(image, step, encode, (pixels) => {
    const size = pixels.reduce((most, pixel) => Math.max(most, sizes[pixel] as number), 0)
    if (size === 0) return []
    return size > allowed ? [...FAILING, 135 + 15 * Math.round((8 * size) / largest)] : [...TOLERATED, 110]
  })
}
