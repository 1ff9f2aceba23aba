import { compareLines } from './lines/compare-lines.js'
import { checkOnlyLines, type Job, openSides } from './lines/sides.js'
import { comparesNumbers, hasFields, numericMode, type TextMode } from './mode.js'
import type { Outcome } from './outcome.js'

/** Throws a UsageError if a rule cannot apply to the oracle. For sides already known to be the same. */
export async function checkRulesApply(job: Job, mode: TextMode): Promise<void> {
  await checkOnlyLines(job)
  if (!hasFields(job.rules)) return
  const alone = { ...job, actual: job.expected }
  if (mode === 'json') await (await import('./json/json-sides.js')).openJsonSides(alone)
  else await openSides(alone, mode)
}

export async function compareText(job: Job, mode: TextMode, name: string | undefined): Promise<Outcome> {
  await checkOnlyLines(job)
  if (mode === 'json') return compareJson(job)
  // Where setting a tolerance is all it takes to compare numbers, a failure says which tolerance.
  const mayBeNumbers = mode === 'text' && (job.rules.as ?? 'auto') === 'auto'
  return compareLines(
    await openSides(job, mode),
    job,
    mayBeNumbers ? () => openSides(job, numericMode(name)) : undefined,
  )
}

async function compareJson(job: Job): Promise<Outcome> {
  const sides = await (await import('./json/json-sides.js')).openJsonSides(job)
  if (!('invalid' in sides)) return compareLines(sides, job)

  // Not everything named .json is JSON, and a broken oracle must still be one that can be replaced.
  const { rules } = job
  const lenient = sides.invalid === 'oracle' && rules.as !== 'json'
  const plain = { ...job, rules: lenient ? rules : {} }
  const outcome = await compareLines(
    await openSides(plain, comparesNumbers(plain.rules) ? 'numeric' : 'text'),
    plain,
  )
  const { comparison } = outcome
  if (comparison.equal && sides.invalid === 'oracle') return outcome
  const cause = (lenient && comparison.cause) || sides.cause
  const as = lenient ? comparison.as : 'json'
  return {
    ...outcome,
    comparison: { ...comparison, equal: false, as, summary: comparison.summary ?? cause.message, cause },
  }
}
