import type { Line } from '../lines/line.js'

/** One entry of a diff: a pair of lines, or a line that only one side has. */
export type DiffStep =
  | { readonly kind: 'same' | 'changed'; readonly expected: Line; readonly actual: Line }
  | { readonly kind: 'missing'; readonly expected: Line; readonly actual?: undefined }
  | { readonly kind: 'extra'; readonly expected?: undefined; readonly actual: Line }

/** Pairs lines off in order. Those left over are missing or extra. */
export function pairedOff(expected: readonly Line[], actual: readonly Line[]): DiffStep[] {
  const fromOracle = expected.map((line, index): DiffStep => {
    const partner = actual[index]
    return partner
      ? { kind: 'changed', expected: line, actual: partner }
      : { kind: 'missing', expected: line }
  })
  return fromOracle.concat(actual.slice(expected.length).map((line) => ({ kind: 'extra', actual: line })))
}
