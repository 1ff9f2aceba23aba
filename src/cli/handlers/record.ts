import { resolve } from 'node:path'
import { visibleLine } from '../../base/display.js'
import { realPath, shownPath } from '../../base/paths.js'
import { UsageError } from '../../base/usage-error.js'
import { type Recording, type RecordOptions, record } from '../../commands/record/record.js'
import { quoteWord } from '../../process/fill-command.js'
import { DEFAULT_SHELL } from '../../process/shells.js'
import { paletteFor } from '../../report/terminal/palette.js'
import { defaultDir } from '../../suite/load-suite.js'
import { EXIT } from '../exit-codes.js'
import { interruptible } from '../interruption.js'
import { print } from '../print.js'

const MOST_LISTED = 8

export interface RecordFlags extends Omit<RecordOptions, 'dir'> {
  readonly verbose?: boolean
}

export async function runRecord(operands: readonly string[], flags: RecordFlags): Promise<number> {
  const { dir, words } = split(operands)
  return await interruptible(async (signal) => {
    const recording = await record(words, { ...flags, dir }, signal)
    // When stderr is redirected, a note would be mixed into the program's captured output.
    if ('refusal' in recording || flags.verbose || process.stderr.isTTY) {
      print(describe(recording), process.stderr)
    }
    return signal.aborted ? EXIT.interrupted : recording.status
  })
}

/** Separates the folder from the command. It reads process.argv, because Commander drops the "--" between them. */
function split(operands: readonly string[]): { dir?: string; words: readonly string[] } {
  const mark = process.argv.indexOf('--')
  const words = mark < 0 ? [] : process.argv.slice(mark + 1)
  const before = operands.length - words.length
  if (words[0] && before <= 1) return { dir: before === 1 ? operands[0] : undefined, words }
  throw new UsageError('Put the command after "--", as in: oracle-regress record tests -- ./solver rod.nml')
}

function describe(recording: Recording): string {
  if ('refusal' in recording) return `oracle-regress: not recorded: ${visibleLine(recording.refusal)}\n`
  const { good, notice } = paletteFor(process.stderr)
  const { name, root, plan, warnings, status } = recording
  const places = (isFromProject: boolean): string[] =>
    plan.inputs
      .filter((input) => input.isFromProject() === isFromProject)
      .map(({ scratchPath }) => scratchPath)
  const lines = [
    `${good('recorded')} ${name} in ${visibleLine(shownPath(root))}`,
    ...labelledList('checks', [...plan.outputs.map((output) => output.name), `exit status ${status}`]),
    ...labelledList('saved copies of', places(false)),
    ...labelledList('takes from the project', places(true)),
    ...warnings.map((warning) => `  ${notice('note:')} ${visibleLine(warning)}`),
    `Next, find the dates, timings and last digits that vary: ${visibleLine(calibrateCommand(root))}`,
  ]
  return `${lines.join('\n')}\n`
}

function calibrateCommand(root: string): string {
  const dir = isDefaultDir(root) ? [] : [quoteWord(shownPath(root), DEFAULT_SHELL)]
  return ['oracle-regress calibrate', ...dir, '--write'].join(' ')
}

function labelledList(label: string, names: readonly string[]): string[] {
  const more = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : ''
  return names.length === 0
    ? []
    : [`  ${label}: ${visibleLine(names.slice(0, MOST_LISTED).join(', '))}${more}`]
}

function isDefaultDir(root: string): boolean {
  try {
    return root === realPath(resolve(defaultDir()))
  } catch {
    // There is no default where several folders hold an oracle.yml.
    return false
  }
}
