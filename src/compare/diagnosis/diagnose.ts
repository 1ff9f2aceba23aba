import { sizeOf } from '../../base/content.js'
import { UsageError } from '../../base/usage-error.js'
import { REORDERED } from '../causes/rearrangements.js'
import { Aligner, BUDGET } from '../diff/align.js'
import type { Step } from '../diff/step.js'
import { lengthOf } from '../lines/line.js'
import type { Job, Sides } from '../lines/sides.js'
import type { Outcome } from '../outcome.js'
import { Account } from './account.js'
import { surveyInStep } from './survey.js'

/** Trying `unordered` is only for the explanation, so it gets little memory and time. */
const MOST_REORDERED_BYTES = 1 << 22
const MATCHING_BUDGET = 2_000_000

/** Explains two sides that are known to differ. `asNumbers` is the same text, read as numbers. */
export async function diagnose(sides: Sides, asNumbers: Sides | undefined, job: Job): Promise<Outcome> {
  const numeric = sides.as === 'text' ? asNumbers : sides
  const inStep = numeric && (await surveyInStep(numeric, job.pace))
  const account = new Account(sides, job, inStep)
  // When only values differ they are already counted, and the walk is just for the diff.
  const stopsWhenFull = inStep !== undefined && inStep.differing > 0 && !(inStep.imbalance < 1e-12)
  let complete = true
  for (const step of new Aligner(sides, inStep ? BUDGET.inStep : BUDGET.realigning).steps()) {
    account.add(step)
    complete = !(stopsWhenFull && account.full.overflowed)
    if (!complete) break
    if (job.pace.due(8 * lengthOf(step.expected ?? step.actual))) await job.pace.rest()
  }
  const cause = account.cause(complete)
  const mayBeReordered = !cause && account.mayBeReordered && (await passesUnordered(sides, job))
  return account.outcome(mayBeReordered ? REORDERED : cause)
}

async function passesUnordered(sides: Sides, { expected, actual, pace }: Job): Promise<boolean> {
  if (sides.as === 'text' || sides.as === 'json' || sizeOf(expected) + sizeOf(actual) > MOST_REORDERED_BYTES)
    return false
  const { matchLines } = await import('../unordered/match-lines.js')
  try {
    return (await matchLines(sides, pace, MATCHING_BUDGET)).strain <= 1
  } catch (error) {
    if (error instanceof UsageError) return false
    throw error
  }
}

export async function diagnoseUnordered(sides: Sides, steps: Iterable<Step>, job: Job): Promise<Outcome> {
  const account = new Account(sides, job, undefined)
  for (const step of steps) {
    account.add(step)
    if (job.pace.due(8 * lengthOf(step.expected ?? step.actual))) await job.pace.rest()
  }
  return account.outcome(account.cause(true))
}
