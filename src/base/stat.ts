import { type Stats, statSync } from 'node:fs'

/** A checkout or a copy writes its files in no useful order, so times that are this close count as equal. */
export const SAME_MOMENT_MS = 2000

/** What is at a path, following links; undefined when it cannot be reached, for whatever reason. */
export function statOrNothing(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false })
  } catch {
    return undefined
  }
}

export function isFile(path: string): boolean {
  return statOrNothing(path)?.isFile() === true
}
