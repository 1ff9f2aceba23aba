// Folders of short tests, shared by the benchmarks of the runner.
import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { CLI, scratchFolder } from './measure.mjs'

export const PROGRAM = 'tr a-z A-Z'
const root = scratchFolder()
let folders = 0

function inputOf(index) {
  return Array.from({ length: 20 }, (_, line) => `line ${line} of test ${index}: the quick brown fox\n`).join(
    '',
  )
}

/** A new folder with the `shared` files, and those that `filesOf(name, input, output)` gives for each test. */
export function suite(count, filesOf, shared = {}) {
  const cwd = join(root, String(++folders))
  mkdirSync(cwd)
  const perTest = Array.from({ length: count }, (_, index) =>
    filesOf(`t${index}`, inputOf(index), inputOf(index).toUpperCase()),
  )
  for (const [name, content] of [shared, ...perTest].flatMap(Object.entries))
    writeFileSync(join(cwd, name), content)
  return cwd
}

export const flat = (name, input, output) => ({ [`${name}.in`]: input, [`${name}.in.out`]: output })

/** An oracle.yml that runs `command` on each NAME.in of a flat folder. */
export function configFor(command) {
  const entry = `{ name: t, inputs: "*.in", command: "${command}", outputs: { stdout: "{input}.out" } }`
  return { 'oracle.yml': `suites:\n  - ${entry}\n` }
}

/** A contender that runs the tests of a folder, two at a time. */
export function ours(name, cwd, flags = [], env = {}) {
  return { name, cwd, env, command: [process.execPath, CLI, '.', '--jobs', '2', '--ci', ...flags] }
}
