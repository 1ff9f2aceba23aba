import { counted, shorten, visibleLine, visibleText } from '../../base/display.js'
import { shownPath } from '../../base/paths.js'
import { type Advice, applyAdvice, type Calibration, calibrate } from '../../commands/calibrate/calibrate.js'
import type { Trouble } from '../../commands/calibrate/sample.js'
import { type Palette, paletteFor } from '../../report/terminal/palette.js'
import { EXIT } from '../exit-codes.js'
import { interruptible } from '../interruption.js'
import { print } from '../print.js'
import { type SuiteFlags, suiteOptions } from '../suite-flags.js'

export interface CalibrateFlags extends SuiteFlags {
  readonly runs: number
  readonly write?: boolean
}

const MOST_TROUBLES_SHOWN = 20
const MENDS: Readonly<Record<Trouble['kind'], string>> = {
  unstable:
    'No rule is proposed for an unstable result. Look for a race, an unset seed or uninitialised memory.',
  differs:
    'No rule is proposed where every run differs from the oracle. That is a change in the program: run the tests to see it.',
  error: 'A test in error cannot be calibrated. Mend it first.',
}

export function runCalibrate(dir: string | undefined, flags: CalibrateFlags): Promise<number> {
  const status = (text: string): void => {
    if (process.stderr.isTTY) print(`\r${text.padEnd(24)}\r`, process.stderr)
  }
  return interruptible(async (signal) => {
    try {
      const { runs } = flags
      const onRound = (round: number): void => status(`Run ${round} of ${runs}`)
      const calibration = await calibrate(suiteOptions(dir, flags), { runs, signal, onRound }).finally(() =>
        status(''),
      )
      return conclude(calibration, flags)
    } catch (error) {
      if (signal.aborted) return EXIT.interrupted
      throw error
    }
  })
}

function conclude(calibration: Calibration, { runs, write }: CalibrateFlags): number {
  const { tests, advice, troubles } = calibration
  const palette = paletteFor(process.stdout)
  const file = visibleLine(shownPath(calibration.configFile))
  const paragraphs = [
    [`Ran ${counted(tests, 'test')} ${runs} times${tests > 1 ? ' each' : ''}.`],
    ...advice.map((piece) => adviceLines(piece, file, palette)),
    troubleLines(troubles, palette),
  ]
  print(
    `${paragraphs
      .filter((lines) => lines.length > 0)
      .map((lines) => lines.join('\n'))
      .join('\n\n')}\n`,
  )

  const written = write ? applyAdvice(calibration) : []
  const isLeftOver = advice.some((piece) => piece.withheld || (write && !written.includes(piece)))
  if (written.length > 0) print(`\nWrote the rules to ${file}.\n`)
  else if (!write && advice.some(({ yaml }) => yaml)) print('\nPaste the rules, or run again with --write.\n')
  else if (advice.length + troubles.length === 0) print('\nThe rules already cover all that varies.\n')
  return troubles.length > 0 || isLeftOver ? EXIT.regression : EXIT.ok
}

function adviceLines(advice: Advice, file: string, { quiet, notice, strong }: Palette): string[] {
  const { target, reasons, yaml, withheld, untried } = advice
  return [
    strong(`# For ${visibleLine(target.title)} in ${file}:`),
    ...reasons.map((reason) => quiet(`# - ${visibleLine(shorten(reason, 200))}`)),
    ...(yaml ? [visibleText(yaml).trimEnd()] : []),
    ...(withheld ? [notice(`# Withheld: ${visibleLine(withheld)}.`)] : []),
    ...(yaml && untried > 0
      ? [
          notice(
            `# These rules also apply to ${counted(untried, 'test')} that --filter left out, so --write skips them.`,
          ),
        ]
      : []),
  ]
}

function troubleLines(troubles: readonly Trouble[], { bad }: Palette): string[] {
  const lines = troubles.slice(0, MOST_TROUBLES_SHOWN).map(({ kind, id, output, message }) => {
    const subject = output === undefined ? id : `${id}, ${output}`
    return `${bad(kind.padEnd(8))} ${visibleLine(`${subject}: ${message}`)}`
  })
  const more = troubles.length - lines.length
  const mends = [...new Set(troubles.map(({ kind }) => MENDS[kind]))]
  return [...lines, ...(more > 0 ? [`and ${more} more`] : []), ...(mends.length > 0 ? ['', ...mends] : [])]
}
