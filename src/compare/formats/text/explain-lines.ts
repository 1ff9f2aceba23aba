import { sizeOf } from '../../../base/content.js'
import { UsageError } from '../../../base/usage-error.js'
import type { Passes } from '../../advice/advise.js'
import type { CauseFinder } from '../../causes/cause-finder.js'
import { encodingFinder } from '../../causes/encoding-cause.js'
import { isIndented } from '../../causes/indentation.js'
import {
  REORDERED,
  REORDERED_INDENTED,
  reorderedFinder,
  whitespaceFinder,
} from '../../causes/rearrangements.js'
import { cutShortFinder, finalNewlineFinder, maskFinder, overflowFinder } from '../../causes/text-causes.js'
import { patternCause } from '../../causes/value-causes.js'
import type { CompareJob } from '../../compare-job.js'
import type { Cause, Comparison, Difference } from '../../comparison.js'
import { Aligner, BUDGET } from '../../diff/align.js'
import { DiffWriter } from '../../diff/diff-writer.js'
import { stepDifference } from '../../diff/first-difference.js'
import type { DiffStep } from '../../diff/step.js'
import { lengthOf } from '../../lines/line.js'
import { LinePair } from '../../lines/line-pair.js'
import type { LineSides } from '../../lines/sides.js'
import { failed, type Outcome } from '../../outcome.js'
import { causeBesideText, explainValues } from '../../statistics/value-findings.js'
import type { ValueStatistics } from '../../statistics/value-statistics.js'
import { matchLines } from '../../unordered/match-lines.js'
import { LineChanges } from './line-changes.js'
import { measureInStep } from './line-variables.js'

/**
 * Reading the sides again only improves the explanation, so it is limited to small files and a small amount of
 * work.
 */
const MOST_REREAD_BYTES = 1 << 22
const MATCHING_BUDGET = 2_000_000

/** Two sides that are known to differ. */
interface FailedLines {
  readonly sides: LineSides
  /** When text is compared exactly, these are the same sides read as numbers. */
  readonly asNumbers?: LineSides
  /** Under `unordered`, the pairing that was found. */
  readonly steps?: Iterable<DiffStep>
  readonly passes: Passes
}

interface DiffFindings {
  readonly changes: LineChanges
  readonly diff: DiffWriter
  readonly first: Difference | undefined
  readonly startsInHeading: boolean
  readonly cause: Cause | undefined
}

export async function explainLines(failure: FailedLines, job: CompareJob): Promise<Outcome> {
  const { sides, asNumbers, steps, passes } = failure
  const numeric = sides.as === 'text' ? asNumbers : sides
  const inStep = numeric && !steps ? await measureInStep(numeric, job.pauser) : undefined
  const found = await readDiffSteps(failure, inStep, job)
  const reread = asNumbers && !inStep && !found.cause ? await changesAsNumbers(asNumbers, job) : undefined
  const changes = reread ?? found.changes
  const { statistics } = changes
  const onlyValues = inStep ? inStep.differing > 0 : changes.inText === 0
  const mayBeReordered = inStep ? inStep.imbalance < 0.01 : changes.missing === changes.extra

  let explanation: Pick<Comparison, 'cause' | 'suggestion' | 'advice'>
  if (onlyValues) explanation = await explainValues(statistics, job.rules, passes)
  else if (inStep && !found.cause) explanation = { suggestion: inStep.suggestion(), advice: ['tolerance: 0'] }
  else {
    const swap = changes.onlyWordsMoved ? patternCause(statistics) : undefined
    explanation = {
      cause: swap?.kind === 'columns-swapped' ? swap : causeBesideText(statistics, changes.inText),
    }
  }
  const isUnexplained = !explanation.cause || explanation.cause.kind === 'diverges'
  let cause = found.cause
  if (!cause && isUnexplained && !steps && mayBeReordered && (await passesUnordered(sides, job)))
    cause = REORDERED
  if (cause === REORDERED && isIndented(sides.expected())) cause = REORDERED_INDENTED
  if (cause) explanation = { cause, suggestion: explanation.suggestion, advice: explanation.suggestion && [] }

  const findings = statistics.differing > 0 ? statistics.findings() : undefined
  const { fields, fullDiff } = found.diff.finish()
  const heading = found.startsInHeading && !onlyValues ? 'the title or header differs; ' : ''
  const summary = heading + changes.summary(onlyValues)
  const first = onlyValues ? findings?.first : found.first
  return failed({ as: sides.as, summary, ...explanation, ...findings, first, ...fields }, fullDiff)
}

/** Lists the finders of causes. The first one that finds a cause wins. */
function causeFinders({ general }: LineSides, { rules }: CompareJob): CauseFinder[] {
  const ofOrder = rules.unordered ? [] : [cutShortFinder(general), reorderedFinder()]
  return [
    finalNewlineFinder(general),
    encodingFinder(general),
    whitespaceFinder(),
    ...ofOrder,
    maskFinder(general, rules.masks ?? []),
    overflowFinder(),
  ]
}

async function readDiffSteps(
  { sides, steps }: FailedLines,
  inStep: ValueStatistics | undefined,
  job: CompareJob,
): Promise<DiffFindings> {
  const changes = new LineChanges(sides, inStep)
  const diff = new DiffWriter(sides, !steps)
  let finders = causeFinders(sides, job)
  let first: Difference | undefined
  let [startsInHeading, lastLine] = [false, 0]
  // If only values differ, they are already counted, so the loop can stop once the diff is full.
  const stopsWhenFull = inStep !== undefined && inStep.differing > 0 && !(inStep.imbalance < 1e-12)
  for (const step of steps ?? new Aligner(sides, inStep ? BUDGET.inStep : BUDGET.realigning).steps()) {
    const line = step.expected ?? step.actual
    changes.add(step)
    diff.add(step)
    for (const finder of finders) finder.see(step)
    if (!first && step.kind !== 'same') {
      first = stepDifference(step, new LinePair(sides.general), lastLine)
      startsInHeading = sides.as === 'table' && !line.header
    }
    lastLine = step.expected?.number ?? lastLine
    if (stopsWhenFull && diff.isFull) {
      finders = []
      break
    }
    if (job.pauser.isDue(8 * lengthOf(line))) await job.pauser.pause()
  }
  const cause = finders.map((finder) => finder.cause()).find(Boolean)
  return { changes, diff, first, startsInHeading, cause }
}

/**
 * Reads exact text again as numbers, and returns the changes if they are mostly in values, as under a changed
 * heading.
 */
async function changesAsNumbers(asNumbers: LineSides, job: CompareJob): Promise<LineChanges | undefined> {
  if (!isSmall(job)) return undefined
  const changes = new LineChanges(asNumbers)
  for (const step of new Aligner(asNumbers, BUDGET.realigning).steps()) {
    changes.add(step)
    if (job.pauser.isDue(8 * lengthOf(step.expected ?? step.actual))) await job.pauser.pause()
  }
  return changes.inText > 0 && changes.changedInValue >= changes.inText ? changes : undefined
}

function isSmall({ expected, actual }: CompareJob): boolean {
  return sizeOf(expected) + sizeOf(actual) <= MOST_REREAD_BYTES
}

async function passesUnordered(sides: LineSides, job: CompareJob): Promise<boolean> {
  if (sides.as === 'text' || !isSmall(job)) return false
  try {
    return (await matchLines(sides, job.pauser, MATCHING_BUDGET)).toleranceUsed <= 1
  } catch (error) {
    if (error instanceof UsageError) return false
    throw error
  }
}
