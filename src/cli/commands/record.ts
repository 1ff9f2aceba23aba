import type { Command } from 'commander'
import type { Recording, RecordOptions } from '../../adopt/record/record.js'
import { visibleLine } from '../../base/display.js'
import { shownPath } from '../../base/paths.js'
import { UsageError } from '../../base/usage-error.js'
import { paletteFor } from '../../report/terminal/palette.js'
import { EXIT } from '../exit-codes.js'
import { repeatable } from '../flag-values.js'
import { interruptible } from '../interruption.js'
import { print } from '../print.js'

const MOST_LISTED = 8
const EXAMPLES = `
The command's input, output and exit status pass through. It is then run again in a scratch
folder, to find the files that it needs.

Examples:
  oracle-regress record -- ./solver rod.nml
  oracle-regress record --matrix OMP_NUM_THREADS=1,2,4 -- ./solver rod.nml
  sort words.txt | oracle-regress record tests --name sorted -- ./count --top 10`

interface RecordFlags extends Omit<RecordOptions, 'dir'> {
  readonly verbose?: boolean
}

export function addRecordCommand(program: Command): void {
  program
    .command('record')
    .description('run a command, and add it as a test')
    .usage('[options] [dir] -- <command...>')
    .argument('[words...]')
    .option('--name <name>', "the test's name (default: made from the command)")
    .option('--input <path>', 'a file or folder to save as an input; may be repeated', repeatable)
    .option('--env <name[=value]>', 'a variable to save with the test; may be repeated', repeatable)
    .option('--matrix <name=a,b>', 'test each value of a variable against one oracle', repeatable)
    .option('--no-replay', 'run the command only once, and save only the files that it names or changes')
    .option('-v, --verbose', 'say what was recorded even when stderr is not a terminal')
    .addHelpText('after', EXAMPLES)
    .action(async (operands: string[], flags: RecordFlags) => {
      const { dir, words } = split(operands)
      const { record } = await import('../../adopt/record/record.js')
      process.exitCode = await interruptible(async (signal) => {
        const recording = await record(words, { ...flags, dir }, signal)
        // Anywhere but on a terminal, a note would become part of the program's output.
        if ('refusal' in recording || flags.verbose || process.stderr.isTTY) {
          print(describe(recording), process.stderr)
        }
        return signal.aborted ? EXIT.interrupted : recording.status
      })
    })
}

/** Commander drops the "--" that parts the folder from the command. */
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
  const { name, root, recipe, warnings, status } = recording
  const places = (isLive: boolean): string[] =>
    recipe.inputs.filter((input) => input.isLive() === isLive).map(({ place }) => place)
  const lines = [
    `${good('recorded')} ${name} in ${visibleLine(shownPath(root))}`,
    ...listed('checks', [...recipe.outputs.map((output) => output.name), `exit status ${status}`]),
    ...listed('saved copies of', places(false)),
    ...listed('takes from the project', places(true)),
    ...warnings.map((warning) => `  ${notice('warning:')} ${visibleLine(warning)}`),
  ]
  return `${lines.join('\n')}\n`
}

function listed(label: string, names: readonly string[]): string[] {
  const more = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : ''
  return names.length === 0
    ? []
    : [`  ${label}: ${visibleLine(names.slice(0, MOST_LISTED).join(', '))}${more}`]
}
