import { type JsonIndex, sameString } from './json-index.js'

const MOST_POSITIONS = 256

/** Caches a result for the key at each position of an object, because records mostly repeat the same keys in order. */
export class KeyCache<T> {
  private readonly entries: { readonly bytes: Buffer; readonly key: number; readonly value: T }[] = []

  constructor(private readonly find: (step: string) => T) {}

  get(index: JsonIndex, member: number, position: number): T {
    const key = index.keyAt(member)
    const entry = this.entries[position]
    if (entry && sameString(entry.bytes, entry.key, index.bytes, key)) return entry.value
    const value = this.find(index.step(member, position))
    if (position < MOST_POSITIONS) this.entries[position] = { bytes: index.bytes, key, value }
    return value
  }
}
