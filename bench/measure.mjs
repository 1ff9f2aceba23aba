// Whole-process timing and peak memory, shared by the benchmarks.
import { spawnSync } from 'node:child_process'
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url))
const GNU_TIME = '/usr/bin/time'

/** A folder that is removed when the benchmark ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'oracle-regress-bench-'))
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }))
  return folder
}

// Extra certificates can triple the time that Node takes to start.
const { NODE_EXTRA_CA_CERTS, ...inherited } = process.env
const usageFile = join(scratchFolder(), 'usage')

/** Whether a command starts and succeeds. */
export function works([file, ...args]) {
  return spawnSync(file, args, { stdio: 'ignore' }).status === 0
}

const measuresMemory = existsSync(GNU_TIME) && works([GNU_TIME, '-f', '%M', 'true'])

/** Runs `{ command: [file, ...args], cwd, env, status }` once. Any other exit status spoils the figure. */
function runOnce({ command, cwd, env, status = 0 }) {
  const [file, ...args] = measuresMemory ? [GNU_TIME, '-o', usageFile, '-f', '%M %U %S', ...command] : command
  const began = performance.now()
  const ended = spawnSync(file, args, { cwd, env: { ...inherited, ...env }, stdio: 'ignore' })
  const seconds = (performance.now() - began) / 1000
  if (ended.status !== status) throw new Error(`${command.join(' ')} exited ${ended.status}, not ${status}`)
  const usage = measuresMemory ? readFileSync(usageFile, 'utf8').trim().split('\n').at(-1).split(' ') : []
  const [kilobytes, user, system] = usage.map(Number)
  return { seconds, cpuSeconds: user + system, megabytes: kilobytes / 1024 }
}

function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1]
}

/**
 * Times the contenders in turn, so that a busy moment slows them alike.
 * Gives each its median `seconds` and `cpuSeconds`, and highest `megabytes`. A contender may set fewer `rounds` of its own.
 */
export function race(contenders, rounds = 5) {
  const samples = contenders.map(() => [])
  for (let round = 0; round < rounds; round++) {
    for (const [index, contender] of contenders.entries()) {
      if (round < (contender.rounds ?? rounds)) samples[index].push(runOnce(contender))
    }
  }
  return contenders.map((contender, index) => ({
    ...contender,
    seconds: median(samples[index].map((run) => run.seconds)),
    cpuSeconds: median(samples[index].map((run) => run.cpuSeconds)),
    megabytes: Math.max(...samples[index].map((run) => run.megabytes)),
  }))
}

export function printTable(header, rows) {
  const lines = [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`)
  console.log(`${lines.join('\n')}\n`)
}
