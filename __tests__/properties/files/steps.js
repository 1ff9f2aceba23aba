import fc from 'fast-check'

export const EXIT_REFUSED = 2
const LEFT_BY_A_RUN = /\.(bad|diffs|bkp)$|\/Errors\/.*\.err$/

/** What the user does to one test before a command. */
const EDITS = {
  nothing: () => {},
  'change the output': (world, test, output) => world.alter(test, output),
  'change every test': (world) => {
    for (const test of world.tests) world.alter(test, Object.keys(test.outputs)[0])
  },
  'crash or skip': (world, test, output) => {
    world.alter(test, output)
    // What a test wrote before it skipped itself is no more to be trusted than after a crash.
    world.behave(test, { crashes: true, skips: true })
  },
  'lose the input': (world, test) => {
    if (world.tests.length > 1) world.loseInput(test)
  },
}

const filterFor = ({ ids }) => ids.map((id) => `--filter=${id}`)

/** `mayWrite` says whose oracles a command may write: those that are `missing`, or `any`. */
const COMMANDS = {
  run: { args: () => ['run', 'tests', '--no-ci'], mayWrite: 'missing' },
  'run in CI': { args: () => ['run', 'tests', '--ci'] },
  'filtered run': {
    args: (test) => ['run', 'tests', '--no-ci', ...filterFor(test)],
    mayWrite: 'missing',
    isFiltered: true,
  },
  regen: { args: () => ['run', 'tests', '--no-ci', '--regen'], mayWrite: 'any' },
  'filtered regen': {
    args: (test) => ['run', 'tests', '--no-ci', '--regen', ...filterFor(test)],
    mayWrite: 'any',
    isFiltered: true,
  },
  accept: { args: () => ['accept', 'tests'], mayWrite: 'any' },
  prune: { args: () => ['prune', 'tests', '--yes'] },
}

const step = (edits, commands) =>
  fc.record({
    edit: fc.constantFrom(...edits),
    command: fc.constantFrom(...commands),
    test: fc.nat(5),
    output: fc.nat(2),
  })

const anyStep = step(Object.keys(EDITS), Object.keys(COMMANDS))

/** `accept` and `prune` seldom have work to do after steps that are wholly random, so each comes prepared once. */
export const steps = fc
  .tuple(
    fc.array(anyStep, { maxLength: 2, size: 'max' }),
    fc.tuple(
      step(['change every test'], ['run', 'run in CI']),
      fc.option(fc.oneof(anyStep, step(['crash or skip', 'nothing'], ['filtered run'])), { freq: 3 }),
      step(['nothing'], ['accept']),
    ),
    step(['lose the input'], ['prune']),
  )
  .chain((groups) => fc.shuffledSubarray(groups, { minLength: groups.length }))
  .map((groups) => groups.flat().filter(Boolean))

/** Runs commands in a world, and throws when one changes a file that it was not asked to change. */
export class Session {
  /** What the program gave for each test in the last run. */
  #lastRun = new Map()
  /** The files that runs have left, which later commands may replace. */
  #leftByRuns = new Set()

  constructor(world, tally) {
    this.world = world
    this.tally = tally
  }

  take({ edit, command, test: testIndex, output }) {
    const pick = (list, index) => list[index % list.length]
    const edited = pick(this.world.tests, testIndex)
    EDITS[edit](this.world, edited, pick(Object.keys(edited.outputs), output))
    return this.perform(command, pick(this.world.tests, testIndex))
  }

  async perform(name, test, flags = []) {
    const { world } = this
    const command = COMMANDS[name]
    const args = [...command.args(test), ...flags]
    const before = world.snapshot()
    const result = await world.run(args)
    const after = world.snapshot()
    const fail = (fault) => {
      throw new Error(`${fault}\nafter: oracle-regress ${args.join(' ')}\n${result.output}`)
    }
    if (![0, 1, EXIT_REFUSED].includes(result.status) || /\n +at .*:\d+/.test(result.output))
      fail('It crashed')
    if (args[0] === 'run' && result.status !== EXIT_REFUSED) {
      const ran = command.isFiltered ? [test] : world.tests
      this.#lastRun = new Map(ran.map((each) => [each, each.crashes ? undefined : each.outputs]))
    }
    for (const path of new Set([...before.keys(), ...after.keys()])) {
      const [was, is] = [before.get(path), after.get(path)]
      const fault = was === is ? undefined : this.#faultOf(name, path, was, is)
      if (fault)
        fail(`${path} was ${was === undefined ? 'made' : is === undefined ? 'deleted' : 'changed'}, ${fault}`)
    }
    return { ...result, fail }
  }

  #faultOf(name, path, was, is) {
    for (const test of this.world.tests) {
      const output = Object.keys(test.places).find((each) => test.places[each] === path)
      if (output !== undefined) return this.#oracleFault(name, test, output, was, is)
    }
    if (
      name === 'prune' &&
      is === undefined &&
      this.world.lost.some(({ entries }) => entries.includes(path))
    ) {
      this.tally('oracles pruned')
      return undefined
    }
    if (was === undefined && LEFT_BY_A_RUN.test(path)) this.#leftByRuns.add(path)
    if (this.#leftByRuns.has(path)) return undefined
    return was === undefined ? 'but is no oracle or failure file' : "but is the user's"
  }

  #oracleFault(name, test, output, was, is) {
    const { mayWrite } = COMMANDS[name]
    if (test.isLocked) return 'but is a locked oracle'
    if (mayWrite !== 'any' && !(mayWrite === 'missing' && was === undefined))
      return 'but is an oracle, and nobody asked for that'
    if (!this.#lastRun.has(test)) return 'but the last run left its test out'
    if (!this.#lastRun.get(test)) return 'but its test crashed'
    if (is !== this.#lastRun.get(test)[output]) return 'but not to the output of the last run'
    this.tally(`oracles written by ${name.replace('filtered ', '')}`)
    return undefined
  }
}
