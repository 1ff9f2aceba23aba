import type { Cause, Comparison } from './comparison.js'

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

/** Of a test's outputs, the one whose failure says most about what went wrong. The earlier wins a tie. */
export function mostTelling<T>(
  outputs: readonly T[],
  comparisonOf: (output: T) => Comparison | undefined,
): T | undefined {
  let best: { output: T; weight: number } | undefined
  for (const output of outputs) {
    const weight = weightOf(comparisonOf(output))
    if (!best || weight > best.weight) best = { output, weight }
  }
  return best?.output
}

function weightOf(comparison: Comparison | undefined): number {
  if (!comparison) return 0
  if (comparison.equal) return -1
  const { cause, worst, binary, advice } = comparison
  if (cause && !HARMLESS.includes(cause.kind)) return cause.kind === 'nan' ? 7 : 6
  if (cause || advice?.length) return 1
  if (!worst) return binary ? 2 : 3
  return 4 + Math.min(1, worst.relativeError ?? 1)
}
