import { spawnSync } from 'node:child_process'

/** A zombie that nobody has reaped yet counts as ended. */
export function isRunning(pid) {
  const state = spawnSync('ps', ['-o', 'stat=', '-p', String(Number(pid))], { encoding: 'utf8' })
  if (state.error) throw state.error
  return /^[^Z]/.test(state.stdout.trim())
}

/** Whether a command starts and succeeds, for tests that need a tool or a privilege. */
export function works(file, ...args) {
  return spawnSync(file, args, { stdio: 'ignore' }).status === 0
}
