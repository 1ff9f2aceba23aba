import type { Comparison, Difference } from '../compare/index.js'

/**
 * Expected lines that come from an input are compared as a text of their own. This turns the line numbers of that
 * text into line numbers of the input.
 */
export function atInputLines(comparison: Comparison, lineNumbers: readonly number[]): Comparison {
  // Output past the last expected line has no line of its own.
  const inInput = (line: number): number => lineNumbers[line - 1] ?? lineNumbers.at(-1) ?? line
  const moved = (difference: Difference | undefined): Difference | undefined =>
    difference?.line === undefined ? difference : { ...difference, line: inInput(difference.line) }
  return {
    ...comparison,
    first: moved(comparison.first),
    worst: moved(comparison.worst),
    largest: moved(comparison.largest),
    plots: comparison.plots?.map((plot) =>
      plot.axis === undefined ? { ...plot, lines: plot.lines.map(inInput) } : plot,
    ),
  }
}
