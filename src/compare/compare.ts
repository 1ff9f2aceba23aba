import type { Content } from '../base/content.js'
import type { CompareJob } from './compare-job.js'
import { sameContent } from './content/same-bytes.js'
import { chooseFormat, namedFormat } from './formats/choose-format.js'
import { FORMATS } from './formats/formats.js'
import { looksInside } from './formats/gzip/is-gzip.js'
import { withUnpackedSides } from './formats/gzip/unpacked-job.js'
import { checkFitsInMemory } from './limits.js'
import { withOracleName } from './oracle-errors.js'
import { type CompareContext, type Outcome, passed } from './outcome.js'
import { Pauser } from './pauser.js'
import { comparesNumbers, filtersLines, usesCommands } from './rules/rule-queries.js'
import type { FormatName, Rules } from './rules/rules.js'

/**
 * Compares `actual` with the oracle `expected`, in this thread. Throws a UsageError when a rule cannot apply.
 * Most outputs have the same bytes as their oracle, so the code for any other case is loaded only when it is
 * needed.
 */
export async function compare(
  expected: Content,
  actual: Content,
  rules: Rules,
  context: Omit<CompareContext, 'comparator'> = {},
): Promise<Outcome> {
  context.signal?.throwIfAborted()
  return withOracleName(context.name, async () => {
    if (!usesCommands(rules)) return compareContents(expected, actual, rules, context)
    const { compareByCommands } = await import('./external/filter-and-checker.js')
    return compareByCommands(expected, actual, rules, context, compareContents)
  })
}

/** Like `compare`, but it runs no command and leaves the oracle's name out of errors. */
export async function compareContents(
  expected: Content,
  actual: Content,
  rules: Rules,
  { name, signal }: CompareContext,
): Promise<Outcome> {
  const job = { expected, actual, rules, name, pauser: new Pauser(signal) }
  const same = await sameContent(expected, actual, job.pauser)
  if (!looksInside(rules)) return compareSides(job, same)
  return withUnpackedSides(
    same ? { ...job, actual: expected } : job,
    async (inner) => {
      const wasPacked = inner.expected !== expected || inner.actual !== actual
      return compareSides(
        inner,
        same || (wasPacked && (await sameContent(inner.expected, inner.actual, job.pauser))),
      )
    },
    async (side, reason) => {
      if (same) return passed('bytes', 0)
      const { unreadableOutcome } = await import('./formats/unreadable-outcome.js')
      return unreadableOutcome('bytes', side, reason, 'gzip')
    },
  )
}

async function compareSides(job: CompareJob, same: boolean): Promise<Outcome> {
  const { expected, actual, rules } = job
  const format = await chooseFormat(job, same)
  if (FORMATS[format].isText && (format === 'json' || rules.unordered)) {
    checkFitsInMemory(format === 'json' ? 'as: json' : 'unordered', [expected, actual])
  }
  const outcome = same ? passed(format, 0) : await compareAs(format, job)
  if (!comparesNumbers(rules) && !filtersLines(rules)) return outcome
  const { withWarnings } = await import('./audit/with-warnings.js')
  return withWarnings(outcome, format, job, same)
}

async function compareAs(format: FormatName, job: CompareJob): Promise<Outcome> {
  const outcome = await (await FORMATS[format].load()).compare(job)
  if (outcome.comparison.equal) return outcome
  if (namedFormat(job.rules) === 'auto') {
    const again = await (await import('./retry-format.js')).retryInOtherFormat(
      format,
      job,
      outcome,
      compareSides,
    )
    if (again) return again
  }
  return FORMATS[format].isText
    ? (await import('./causes/file-causes.js')).withFileCause(outcome, job)
    : outcome
}
