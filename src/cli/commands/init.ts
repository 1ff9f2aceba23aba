import type { Command } from 'commander'
import type { Initialisation, InitOptions } from '../../adopt/init/init.js'
import { counted, visibleLine } from '../../base/display.js'
import { shownPath } from '../../base/paths.js'
import { quoteForShell } from '../../base/shell-quote.js'
import { paletteFor } from '../../report/terminal/palette.js'
import { print } from '../print.js'
import { DIR_HELP } from '../suite-flags.js'

const EXAMPLES = `
It asks no questions, renames nothing and overwrites nothing.

Examples:
  oracle-regress init
  oracle-regress init tests --program ./solver --build make
  oracle-regress init cases --program './compiler --run {input}'`

const LAYOUTS: Readonly<Record<string, string>> = {
  flat: ', as NAME.in with NAME.in.out',
  tree: ', as scripts in Scripts/',
  pairs: ', as inputs with expected outputs',
}

export function addInitCommand(program: Command): void {
  program
    .command('init')
    .description('write oracle.yml for the tests that are there, a GitHub workflow and the lines for git')
    .argument('[dir]', DIR_HELP)
    .option('-p, --program <command>', 'the program under test; {input} in it stands for the input file')
    .option('--build <command>', "the workflow's build step (default: from the project's build files)")
    .addHelpText('after', EXAMPLES)
    .action(async (dir: string | undefined, flags: Omit<InitOptions, 'dir'>) => {
      const { init } = await import('../../adopt/init/init.js')
      print(describe(await init({ dir, ...flags })))
    })
}

function describe({ root, layout, tests, needsProgram, changes, warnings }: Initialisation): string {
  const { good, quiet, notice, command } = paletteFor(process.stdout)
  const shown = (path: string): string => visibleLine(shownPath(path))
  const folder = quoteForShell(shown(root))
  const next = tests === 0 ? `oracle-regress record ${folder} -- COMMAND` : `oracle-regress run ${folder}`
  const lines = [
    `Found ${tests === 0 ? 'no tests' : counted(tests, 'test')} in ${shown(root)}${LAYOUTS[layout ?? ''] ?? ''}.`,
    '',
    ...changes.map(
      ({ path, outcome }) => `${(outcome === 'kept' ? quiet : good)(outcome.padEnd(8))} ${shown(path)}`,
    ),
    ...warnings.map((warning) => `${notice('note')}     ${visibleLine(warning)}`),
    '',
    `Next: ${needsProgram ? 'set "program" in oracle.yml, then ' : ''}${command(next)}`,
  ]
  return `${lines.join('\n')}\n`
}
