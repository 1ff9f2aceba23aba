import { closeSync, openSync } from 'node:fs'

/** Left for reading oracles and writing reports. */
const RESERVE = 16

/** How many of `wanted` things, which each hold some file descriptors, the limit on open files allows. At least 1. */
export function affordable(wanted: number, descriptorsEach: number): number {
  if (wanted <= 1 || process.platform === 'win32') return wanted
  // Node cannot ask for the limit, or for how much of it is in use.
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
