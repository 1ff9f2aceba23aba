import { grouped } from '../../../base/display.js'
import { Unreadable } from './unreadable.js'

const MEGABYTE = 2 ** 20

/** Limits on what a file may declare. Keep the table in the manual's page on formats in step with them. */
export const READ_LIMITS = {
  /** Levels of groups, compound types or XML elements. */
  nesting: 64,
  dimensions: 32,
  /** Variables in one file, counting attributes and the members of compounds. */
  variables: 200_000,
  /** Values in one file. */
  values: 2 ** 34,
  /** Bytes of anything that is held in memory whole: a header, an attribute, a string, a chunk or an image. */
  bytesInMemory: 256 * MEGABYTE,
  /** Bytes that one compressed stream unpacks to. */
  unpackedBytes: 8192 * MEGABYTE,
} as const

/** Checks a declared amount, before anything is allocated for it. `what` is a plural, such as "levels of groups". */
export function checkLimit(amount: number, limit: number, what: string): void {
  if (!(amount <= limit)) throw new Unreadable('past-limit', `more than ${grouped(limit)} ${what}`)
}
