import type { Cause, Comparison } from '../comparison.js'

/** Causes that say the result is as good as unchanged. */
const HARMLESS: readonly Cause['kind'][] = [
  'noise',
  'whitespace',
  'final-newline',
  'line-endings',
  'encoding',
  'timestamps',
  'reordered',
]

/** A test's outputs, with those first whose failures say most about what went wrong. Ties keep their order. */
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
