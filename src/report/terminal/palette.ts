import picocolors from 'picocolors'
import type { Status } from '../report.js'
import { failsRun } from '../verdict.js'

type Paint = (text: string) => string

/** Colours by role. */
export interface Palette {
  readonly good: Paint
  readonly bad: Paint
  readonly notice: Paint
  readonly quiet: Paint
  readonly strong: Paint
  readonly command: Paint
}

/** Colour on a terminal, unless NO_COLOR or TERM says otherwise; FORCE_COLOR asks for it in a pipe. */
export function paletteFor(stream: { readonly isTTY?: boolean }): Palette {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env
  const isWanted = FORCE_COLOR ? FORCE_COLOR !== '0' : stream.isTTY === true && TERM !== 'dumb'
  const { green, red, yellow, dim, bold, cyan } = picocolors.createColors(isWanted && !NO_COLOR)
  return { good: green, bad: red, notice: yellow, quiet: dim, strong: bold, command: cyan }
}

export function paintStatus(palette: Palette, status: Status): Paint {
  if (status === 'passed') return palette.good
  if (status === 'skipped') return palette.quiet
  return failsRun({ status }) ? palette.bad : palette.notice
}
