import type { Cause, Comparison } from '../comparison.js'

/** Causes which mean that the result itself has not changed. */
const HARMLESS: readonly Cause['kind'][] = [
  'noise',
  'whitespace',
  'final-newline',
  'line-endings',
  'encoding',
  'timestamps',
  'reordered',
]

/**
 * Sorts a test's outputs so that the failure that says most about what went wrong comes first. Ties keep
 * their order.
 */
export function mostInformativeFirst<Output extends { readonly comparison?: Comparison }>(
  outputs: readonly Output[],
): Output[] {
  return outputs.toSorted((a, b) => weightOf(b.comparison) - weightOf(a.comparison))
}

function weightOf(comparison: Comparison | undefined): number {
  if (!comparison || comparison.equal) return 0
  const { cause, binary, advice } = comparison
  const worst = comparison.largest ?? comparison.worst
  if (cause && !HARMLESS.includes(cause.kind)) return cause.kind === 'nan' ? 7 : 6
  if (cause || advice?.length) return 1
  if (!worst) return binary ? 2 : 3
  return 4 + Math.min(1, worst.relativeError ?? 1)
}
