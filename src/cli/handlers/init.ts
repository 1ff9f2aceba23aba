import { counted, visibleLine } from '../../base/display.js'
import { shownPath } from '../../base/paths.js'
import { quoteForShell } from '../../base/shell-quote.js'
import { type Initialisation, type InitOptions, init } from '../../commands/init/init.js'
import { paletteFor } from '../../report/terminal/palette.js'
import { print } from '../print.js'

const LAYOUTS: Readonly<Record<string, string>> = {
  flat: ', as NAME.in with NAME.in.out',
  tree: ', as scripts in Scripts/',
  pairs: ', as inputs with expected outputs',
}

export async function runInit(dir: string | undefined, flags: Omit<InitOptions, 'dir'>): Promise<void> {
  print(describe(await init({ dir, ...flags })))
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
