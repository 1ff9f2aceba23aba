import { grouped } from '../../../base/display.js'
import { Unreadable } from './unreadable.js'

const MEGABYTE = 2 ** 20

/** What a file may declare. docs/formats.md states these. */
export const READ_LIMITS = {
  /** Of groups, compound types and elements. */
  nesting: 64,
  dimensions: 32,
  /** With attributes and the members of compounds. */
  variables: 200_000,
  /** Of one file. */
  values: 2 ** 34,
  /** Of anything that must be in memory at once: a header, an attribute, a string, a chunk or an image. */
  heldBytes: 256 * MEGABYTE,
  /** Of one compressed stream. */
  unpackedBytes: 8192 * MEGABYTE,
} as const

/** Call it on a declared amount before anything is allocated for it. `what` is a plural, such as "levels of groups". */
export function checkLimit(amount: number, limit: number, what: string): void {
  if (!(amount <= limit)) throw new Unreadable('past-limit', `more than ${grouped(limit)} ${what}`)
}
