import fc from 'fast-check'
import { start } from '../../support/project.js'
import { EXIT_REFUSED, Session } from './steps.js'
import { COMMAND, World } from './world.js'

/** Version 1.0 has no --strict, and PROPERTY_CLI may name it. */
const help = await start(process.execPath, [COMMAND, 'run', '--help']).done
const STRICT = help.stdout.includes('--strict') ? ['--strict'] : []

/** Ways to break one test. A strict CI run must notice each. */
const FAULTS = {
  'the program changes the output': (world, test, output) => world.alter(test, output),
  'the program omits the output': (world, test, output) =>
    world.behave(test, { outputs: { ...test.outputs, [output]: undefined } }),
  'the program crashes after the output': (world, test) => world.behave(test, { crashes: true }),
  'the input is lost': (world, test) => world.loseInput(test),
}

export const fault = fc.record({ kind: fc.nat(Object.keys(FAULTS).length - 1), output: fc.nat(2) })

/** Takes the steps, mends the suite, and then breaks each test in turn. `tally` counts what was really tried. */
export async function checkSuite({ plan, steps, fault }, tally) {
  const world = new World(plan)
  const session = new Session(world, tally)
  for (const step of steps) await session.take(step)

  world.mend()
  await session.perform('regen')
  const { status } = await session.perform('run in CI', undefined, STRICT)
  // A suite may be refused or warned of for its names. It then fails whatever the program does.
  if (status !== 0) {
    tally(status === EXIT_REFUSED ? 'suites that are refused' : 'suites that fail before the break')
    return
  }
  tally('suites that pass before the break')

  for (const [index, test] of world.tests.entries()) {
    const { outputs } = test
    const next = (list, first) => list[(first + index) % list.length]
    const [kind, output] = [next(Object.keys(FAULTS), fault.kind), next(Object.keys(outputs), fault.output)]
    FAULTS[kind](world, test, output)
    const broken = await session.perform('run in CI', undefined, STRICT)
    if (broken.status === 0) broken.fail(`False pass: ${kind} (${test.ids[0]}, ${output})`)
    tally('tests broken')
    world.behave(test, { outputs })
    world.mend()
  }
}
