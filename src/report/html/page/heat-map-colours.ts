export type Colour = readonly [red: number, green: number, blue: number, alpha: number]

export const TOP_LEVEL = 254
export const NO_ERROR = 127
export const NO_NUMBER = 255

/** Points along the viridis colour map, which is even in lightness and reads well in any kind of colour vision. */
const VIRIDIS = [0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725]
const GREY: Colour = [150, 155, 163, 255]
const MAGENTA: Colour = [214, 51, 214, 255]
/** The least opacity of a failing cell, so that it stays visible beside an error that is far larger. */
const FAINTEST_FAILURE = 0.1

export function valueColour(level: number): Colour {
  if (level === NO_NUMBER) return GREY
  const place = (level / TOP_LEVEL) * (VIRIDIS.length - 1)
  const [below = 0, above = below] = VIRIDIS.slice(Math.floor(place))
  const channel = (shift: number): number => {
    const [from, to] = [(below >> shift) & 255, (above >> shift) & 255]
    return from + (to - from) * (place % 1)
  }
  return [channel(16), channel(8), channel(0), 255]
}

/** Blue below the oracle and red above. No error is transparent, so one picture serves both themes. */
export function errorColour(level: number, fails: boolean = false): Colour {
  if (level === NO_NUMBER) return fails ? MAGENTA : [150, 155, 163, 70]
  const share = Math.abs(level - NO_ERROR) / NO_ERROR
  const alpha = 255 * Math.max(share, fails ? FAINTEST_FAILURE : 0)
  if (level === NO_ERROR) return [150, 155, 163, 2 * alpha]
  return level < NO_ERROR ? [36, 116, 235, alpha] : [235, 52, 44, alpha]
}
