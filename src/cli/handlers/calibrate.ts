import { visibleLine } from '../../base/display.js'
import { shownPath } from '../../base/paths.js'
import { type Calibration, calibrate } from '../../commands/calibrate/calibrate.js'
import { failsCalibration } from '../../commands/calibrate/problems.js'
import { renderCalibration } from '../../commands/calibrate/render-calibration.js'
import { saveProposals } from '../../commands/calibrate/save-proposals.js'
import { paletteFor } from '../../report/terminal/palette.js'
import { EXIT } from '../exit-codes.js'
import { interruptible } from '../interruption.js'
import { print, printStatus } from '../print.js'
import { type SuiteFlags, suiteOptions } from '../suite-flags.js'

export interface CalibrateFlags extends SuiteFlags {
  readonly runs: number
  readonly slow: boolean
  readonly write?: boolean
}

export function runCalibrate(dir: string | undefined, flags: CalibrateFlags): Promise<number> {
  return interruptible(async (signal) => {
    try {
      const { runs, slow } = flags
      const onRound = (round: number | 'slowed'): void =>
        printStatus(round === 'slowed' ? 'Slowed runs' : `Run ${round} of ${runs}`)
      const calibration = await calibrate(suiteOptions(dir, flags), { runs, slow, signal, onRound }).finally(
        () => printStatus(''),
      )
      return await printAndSave(calibration, flags)
    } catch (error) {
      if (signal.aborted) return EXIT.interrupted
      throw error
    }
  })
}

async function printAndSave(
  calibration: Calibration,
  { runs, write, program }: CalibrateFlags,
): Promise<number> {
  const { suites, testProblems, configFile, audits, isStrict } = calibration
  print(renderCalibration(calibration, runs, paletteFor(process.stdout)))
  const needsAttention =
    suites.some(({ withheld }) => withheld) ||
    testProblems.some(failsCalibration) ||
    (isStrict && audits.some(({ warnings }) => warnings.length > 0))
  if (write && (await saveProposals(calibration, program))) {
    print(`\nWrote the rules to ${visibleLine(shownPath(configFile))}.\n`)
  } else if (suites.some(({ withheld }) => !withheld))
    print('\nPaste the rules, or run again with --write.\n')
  else if (!needsAttention) print('\nThe rules already cover all that varies.\n')
  return needsAttention ? EXIT.regression : EXIT.ok
}
