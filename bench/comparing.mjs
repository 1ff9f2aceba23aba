// Shared by the benchmarks of `oracle-regress compare`.
import { CLI, printTable, race, works } from './measure.mjs'

// These make a current numpy slower than it is for its users.
delete process.env.OPENBLAS_CORETYPE
delete process.env.OPENBLAS_L2_SIZE
export const PYTHON = '/usr/bin/python3'

export const ratio = (run, base) => (base ? (run.seconds / base.seconds).toFixed(2) : '')

export function ours(name, files, more = {}) {
  return { name, command: [process.execPath, CLI, 'compare', ...files, '--rel-tolerance', '1e-6'], ...more }
}

export function peer(name, probe, command, more = {}) {
  if (works(probe)) return [{ name, command, ...more }]
  console.log(`Skipped ${name}: it is not installed.\n`)
  return []
}

export function printRatio(title, contenders) {
  const runs = race(contenders)
  console.log(`${title}:\n`)
  printTable(
    ['Comparison', 'Seconds', 'Peak MB', 'Times the last row'],
    runs.map((run) => [
      run.name,
      run.seconds.toFixed(2),
      Math.round(run.megabytes) || '',
      ratio(run, runs.at(-1)),
    ]),
  )
}
