import { closeSync, openSync } from 'node:fs'

/** Left for reading oracles and writing reports. */
const RESERVE = 16

/** Lowers a number of jobs or threads to what the limit on open files allows, but not below 1. */
export function withinOpenFileLimit(wanted: number, descriptorsEach: number): number {
  if (wanted <= 1 || process.platform === 'win32') return wanted
  // Node cannot ask for the limit or for how much of it is in use, so files are opened until that fails.
  const opened: number[] = []
  try {
    while (opened.length < wanted * descriptorsEach + RESERVE) opened.push(openSync('/dev/null', 'r'))
    return wanted
  } catch {
    return Math.max(1, Math.floor((opened.length - RESERVE) / descriptorsEach))
  } finally {
    for (const descriptor of opened) closeSync(descriptor)
  }
}
