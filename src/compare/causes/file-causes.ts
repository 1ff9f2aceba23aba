import { type Content, chunksOf, sliceOf } from '../../base/content.js'
import type { CompareJob } from '../compare-job.js'
import type { Cause } from '../comparison.js'
import { HEAD_BYTES } from '../content/encoding.js'
import type { Outcome } from '../outcome.js'

const MARKERS = ['\n<<<<<<< ', '\n=======', '\n>>>>>>> ']

/**
 * Names a problem with a whole text file as the cause, because it explains more than the differences in
 * single lines.
 */
export function withFileCause(outcome: Outcome, job: CompareJob): Outcome {
  const { comparison } = outcome
  const cause =
    conflictMarkers(job) ?? (comparison.cause?.kind === 'whitespace' ? undefined : loneReturns(job))
  return cause ? { ...outcome, comparison: { ...comparison, cause } } : outcome
}

function conflictMarkers({ expected, actual }: CompareJob): Cause | undefined {
  const [inOracle, inOutput] = [expected, actual].map(hasConflict)
  if (inOracle === inOutput) return undefined
  const message = inOracle
    ? 'the oracle holds the conflict markers of a merge; resolve the conflict, or regenerate it'
    : 'the output holds the conflict markers of a merge; look for them in the input'
  return { kind: 'conflict-markers', message }
}

function hasConflict(content: Content): boolean {
  let missing = MARKERS
  let tail = '\n'
  for (const chunk of chunksOf(content)) {
    const overlap = tail + chunk.toString('latin1', 0, 10)
    missing = missing.filter((marker) => !overlap.includes(marker) && !chunk.includes(marker))
    tail = chunk.toString('latin1', Math.max(0, chunk.length - 10))
  }
  return missing.length === 0
}

function loneReturns({ expected, actual }: CompareJob): Cause | undefined {
  const [inOracle, inOutput] = [expected, actual].map(endsLinesInReturns)
  if (inOracle === inOutput) return undefined
  const message = inOracle
    ? 'the oracle has line endings of a lone CR; save it with LF or CRLF'
    : 'the output has line endings of a lone CR, and the oracle does not'
  return { kind: 'line-endings', message }
}

/** Whether all lines end in a lone CR. A progress bar also prints CRs, but among lines that end in LF. */
function endsLinesInReturns(content: Content): boolean {
  const head = sliceOf(content, 0, HEAD_BYTES)
  const feed = head.indexOf(0x0a)
  return (feed < 0 || feed === head.length - 1) && head.subarray(0, -2).includes(0x0d)
}
