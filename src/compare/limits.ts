import { type Content, sizeOf } from '../base/content.js'
import { UsageError } from '../base/usage-error.js'

const MEGABYTE = 1 << 20

/** Limits on whatever a comparison must hold in memory. The manual states the same figures. */
export const LIMITS = {
  lineBytes: 128 * MEGABYTE,
  wholeFileBytes: 128 * MEGABYTE,
  unorderedLines: 3_000_000,
  jsonValues: 20_000_000,
  jsonDepth: 1000,
  filteredBytes: 4096 * MEGABYTE,
} as const

export function megabytes(bytes: number): string {
  return `${Math.ceil(bytes / MEGABYTE)} MB`
}

export function checkFitsInMemory(rule: 'as: json' | 'unordered', sides: readonly Content[]): void {
  const size = Math.max(...sides.map(sizeOf))
  if (size <= LIMITS.wholeFileBytes) return
  const fix = rule === 'unordered' ? 'Use "filter: sort" instead' : 'Use "as: numeric" or "as: text" instead'
  throw new UsageError(
    `"${rule}" holds both sides in memory and takes up to ${megabytes(LIMITS.wholeFileBytes)}, but one has ${megabytes(size)}. ${fix}.`,
  )
}
