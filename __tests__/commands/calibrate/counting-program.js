import { parse } from 'yaml'
import { project } from '../../support/in-process.js'

const NEXT_RUN = 'n=$(($(cat "$0.count" 2>/dev/null || echo 0) % 9 + 1)); echo $n > "$0.count"'
export const CONFIG =
  'strict: true\nsuites:\n  - name: it\n    command: ./it\n    outputs: { stdout: it.out }\n'

/** A program in which `$n` counts the runs, so that what varies is the same every time. */
export const program = (body) => `#!/bin/sh\n${NEXT_RUN}\n${body}\n`
export const suite = (body, oracle, config = CONFIG) =>
  project({ 'oracle.yml': config, it: program(body), ...(oracle !== undefined && { 'it.out': oracle }) })
export const rulesIn = (folder) => parse(folder.read('oracle.yml')).suites[0].compare

/** Slowed runs take seconds, so only the tests of them ask for any. */
export const calibrate = (folder, ...flags) =>
  folder.cli(['calibrate', '--runs', '3', '--no-slow', '--jobs', '1', ...flags])

/** The exit status of a run, after `from` has become `to` in the program. */
export async function statusAfter(folder, from, to, flags = []) {
  const changed = folder.read('it').replace(from, to)
  if (changed === folder.read('it')) throw new Error(`The program holds no ${from}`)
  return (await folder.write({ it: changed }).run(flags)).status
}
