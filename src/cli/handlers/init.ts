import { counted, shorten, visibleLine } from '../../base/display.js'
import { shownPath } from '../../base/paths.js'
import { quoteForShell } from '../../base/shell-quote.js'
import { type Initialisation, type InitOptions, init } from '../../commands/init/init.js'
import { TEST_SECONDS } from '../../commands/init/trial-runner.js'
import { paletteFor } from '../../report/terminal/palette.js'
import { EXIT } from '../exit-codes.js'
import { interruptible } from '../interruption.js'
import { print, printStatus } from '../print.js'

const LAYOUTS: Readonly<Record<string, string>> = {
  flat: ', as NAME.in with NAME.in.out',
  tree: ', as scripts in Scripts/',
}

export function runInit(dir: string | undefined, flags: Omit<InitOptions, 'dir'>): Promise<number> {
  return interruptible(async (signal) => {
    try {
      if (flags.program !== undefined && flags.try !== false) printStatus('Trying layouts in a scratch copy')
      print(describe(await init({ dir, ...flags, signal }).finally(() => printStatus('')), flags))
      return EXIT.ok
    } catch (error) {
      if (signal.aborted) return EXIT.interrupted
      throw error
    }
  })
}

function describe(done: Initialisation, flags: InitOptions): string {
  const { root, tests, isUnrecognised, needsProgram, changes, warnings } = done
  const { good, quiet, notice, command } = paletteFor(process.stdout)
  const shown = (path: string): string => visibleLine(shownPath(path))
  const folder = quoteForShell(shown(root))
  const next = tests === 0 ? `oracle-regress record ${folder} -- COMMAND` : `oracle-regress run ${folder}`
  const lines = [
    `Found ${tests === 0 ? 'no tests' : counted(tests, 'test')} in ${shown(root)}${layoutText(done)}.`,
    ...(isUnrecognised ? whatToDo(flags) : trialLines(done)).map(visibleLine),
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

function layoutText({ layout, examples: [example] }: Initialisation): string {
  if (layout !== 'pairs' || !example) return LAYOUTS[layout ?? ''] ?? ''
  const oracle = example.file === example.input ? 'the expected lines in its comments' : example.file
  return visibleLine(`, such as ${example.input} with ${oracle}`)
}

function trialLines({ layout, tests, results }: Initialisation): string[] {
  if (!results) return layout === 'pairs' ? ['That is a guess from the names: the program was not run.'] : []
  const failed = results.filter(({ status }) => status !== 'passed')
  const passed = results.length - failed.length
  const tried = results.length < tests ? ' that there was time for' : ''
  const [first] = failed
  return [
    `In a scratch copy, ${passed} of ${counted(results.length, 'test')}${tried} passed.`,
    ...(first ? [shorten(`${first.id} did not: ${first.cause ?? first.status}`, 200)] : []),
    ...(failed.some(({ error }) => error === 'timeout')
      ? [`A test has ${TEST_SECONDS} s in this trial, and more in a run.`]
      : []),
    ...(passed === 0
      ? [
          'So the layout is only a guess from the names. If the program was misspelt or not built, delete oracle.yml and try again.',
        ]
      : []),
  ]
}

function whatToDo({ program, try: tries }: InitOptions): string[] {
  const wasTried = program !== undefined && tries !== false
  return [
    `No file there is named like the expected output of another${wasTried ? ', and no pairing passed with this program' : ''}.`,
    '- If the tests are in another folder, name it: oracle-regress init DIR',
    ...(wasTried ? [] : ['- With --program COMMAND, init also tries pairings whose names say nothing.']),
    '- If you have no expected outputs yet, record each test, or write this in oracle.yml and run it once:',
    '    inputs: "*.dat"',
    '    command: ../solver {input}',
    '    outputs: { stdout: "{stem}.ref" }',
  ]
}
