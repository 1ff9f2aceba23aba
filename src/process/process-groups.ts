import { type ChildProcess, spawnSync } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import { constants } from 'node:os'

export function signalName(number: number): string | undefined {
  return Object.entries(constants.signals).find(([, value]) => value === number)?.[0]
}

/** Signals a process, or with a negative pid its group. One that has already ended is no fault. */
export function signalProcess(pid: number, signal: NodeJS.Signals): void {
  try {
    process.kill(pid, signal)
  } catch {}
}

/** Windows has no process groups and no polite signal, and reuses the pid of a process that has ended at once. */
export function killTreeOnWindows(child: ChildProcess): void {
  if (child.pid === undefined || child.exitCode !== null) return
  spawnSync('taskkill', ['/pid', String(child.pid), '/T', '/F'], { windowsHide: true })
  child.kill()
}

interface ProcessEntry {
  readonly pid: number
  readonly parent: number
  readonly group: number
  /** Only Linux tells it. */
  readonly session?: number
}

/**
 * The process groups below a process, or in the session that it began, where orphans stay.
 * `timeout`, `mpirun` and shells with job control make groups of their own.
 */
export function groupsBelow(ancestor: number): number[] {
  const table = process.platform === 'win32' ? [] : processTable()
  const family = new Set([
    ancestor,
    ...table.filter(({ session }) => session === ancestor).map(({ pid }) => pid),
  ])
  for (const pid of family) {
    for (const entry of table) if (entry.parent === pid) family.add(entry.pid)
  }
  const ownGroup = table.find(({ pid }) => pid === ancestor)?.group
  const groups = table.filter(({ pid }) => family.has(pid)).map(({ group }) => group)
  return [...new Set(groups)].filter((group) => group !== ownGroup && group > 1)
}

function processTable(): ProcessEntry[] {
  if (process.platform === 'linux') return readdirSync('/proc').filter(Number).flatMap(linuxEntry)
  const listing = spawnSync('ps', ['-A', '-o', 'pid=', '-o', 'ppid=', '-o', 'pgid='], { encoding: 'utf8' })
  return [...(listing.stdout ?? '').matchAll(/(\d+) +(\d+) +(\d+)/g)].map(([, pid, parent, group]) => ({
    pid: Number(pid),
    parent: Number(parent),
    group: Number(group),
  }))
}

function linuxEntry(pid: string): ProcessEntry[] {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'latin1')
    const [, parent, group, session] = stat.slice(stat.lastIndexOf(')') + 2).split(' ')
    return [{ pid: Number(pid), parent: Number(parent), group: Number(group), session: Number(session) }]
  } catch {
    return []
  }
}
