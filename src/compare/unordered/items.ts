/**
 * Things to pair in any order: lines, or the elements of a JSON array.
 * An item is a number. The oracle's come first, from 0, and the output's follow.
 */
export interface Items {
  readonly expectedCount: number
  readonly actualCount: number
  /** A hash, below 2^52, of an item without its numbers. Two items can be equal only if their hashes are. */
  shapeOf(item: number): number
  /**
   * Calls `take` with each number of an item, in a fixed order. For the oracle's items it also gives the
   * error allowed.
   */
  forEachNumber(item: number, take: (value: number, allowed: number) => void): void
  /** The largest fraction of its tolerance that a number uses. It is above 1 if the two items differ. */
  toleranceUsed(expected: number, actual: number): number
}

/** A 52-bit hash for shapes. A collision only costs time, because the items are still compared in full. */
export function hashOf(text: string, seed: number = 0): number {
  let low = (seed % 2 ** 26) ^ 0x2545f491
  let high = Math.floor(seed / 2 ** 26) ^ 0x1b873593
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at)
    low = Math.imul(low ^ code, 0x9e3779b1)
    high = Math.imul(high ^ code, 0x5bd1e995) ^ (low >>> 15)
  }
  low = Math.imul(low ^ (high >>> 13), 0x85ebca6b)
  high = Math.imul(high ^ (low >>> 16), 0xc2b2ae35)
  return (high >>> 6) * 2 ** 26 + (low >>> 6)
}
