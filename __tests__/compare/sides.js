import { compare } from '../../src/compare/compare.ts'

/** Compares two strings or buffers in memory. */
export function outcomeOf(expected, actual, rules = {}, context = {}) {
  return compare({ bytes: Buffer.from(expected) }, { bytes: Buffer.from(actual) }, rules, context)
}

export async function comparisonOf(...args) {
  return (await outcomeOf(...args)).comparison
}

export async function same(...args) {
  return (await comparisonOf(...args)).equal
}

export function lines(count, lineAt) {
  return Array.from({ length: count }, (_, index) => `${lineAt(index)}\n`).join('')
}
