import type { CompareJob } from '../../compare-job.js'
import { failed, type Outcome, passed } from '../../outcome.js'
import type { Rules } from '../../rules/rules.js'
import type { LineMatching } from '../../unordered/match-lines.js'
import type { Format } from '../format.js'
import { holdsTwoColumns, twoColumnsWarning } from '../table/two-columns.js'
import { numericFormat } from '../text-formats.js'
import { auditLines } from './audit-lines.js'
import { bracketedPairWarning, holdsBracketedPair, withPairsApart } from './bracketed-pairs.js'
import { checkKeepsLines, compareEndedSections } from './kept-lines.js'
import { openSides, type TextFormatName, type TextSides } from './open-sides.js'
import { toleranceUsedInOrder } from './tolerance-used.js'

/** Makes the format for exact text, free text with numbers, or tables. All three are compared line by line. */
export function textFormat(as: TextFormatName): Format {
  return {
    compare(job): Promise<Outcome> {
      checkKeepsLines(job)
      return compareEndedSections(job, (ended) => compareLines(ended, as))
    },
    async measure(job): ReturnType<Format['measure']> {
      const { measureInStep } = await import('./line-variables.js')
      return measureInStep(
        await openSides(job, as === 'text' ? numericFormat(job.rules, job.name) : as),
        job.pauser,
      )
    },
    audit: (job, audit) => auditLines(job, as, audit),
  }
}

async function compareSides(
  sides: TextSides,
  job: CompareJob,
): Promise<Pick<LineMatching, 'toleranceUsed'> & Partial<LineMatching>> {
  if (!job.rules.unordered) return { toleranceUsed: await toleranceUsedInOrder(sides, job) }
  return (await import('../../unordered/match-lines.js')).matchLines(sides, job.pauser)
}

/** Compares two sides. The code that explains a failure is loaded only if there is one. */
async function compareLines(job: CompareJob, as: TextFormatName): Promise<Outcome> {
  let sides = await openSides(job, as)
  let verdict = await compareSides(sides, job)
  // Rows such as 1,0 may have failed only because they were also read as one number with a decimal comma.
  const twoColumns = verdict.toleranceUsed > 1 && as !== 'text' ? await holdsTwoColumns(job) : 'no'
  if (twoColumns !== 'no') {
    sides = await openSides(job, as, true)
    verdict = await compareSides(sides, job)
  }
  const { toleranceUsed: used, steps } = verdict
  const { columnMismatch, isTwoColumns } = sides
  if (used <= 1 && columnMismatch === undefined) {
    return passed(as, used, [
      ...sides.warnings,
      ...(twoColumns === 'possibly' ? [twoColumnsWarning(job)] : []),
    ])
  }

  if (as !== 'text' && columnMismatch === undefined && holdsBracketedPair(job.expected)) {
    const asPairs = await compareSides(withPairsApart(sides), job)
    if (asPairs.toleranceUsed <= 1)
      return passed(as, asPairs.toleranceUsed, [...sides.warnings, bracketedPairWarning(job)])
  }

  // If setting a tolerance is all that it takes to compare the text as numbers, a failure suggests that tolerance.
  const mayBeNumbers = as === 'text' && (job.rules.as ?? 'auto') === 'auto' && !steps
  const numeric = as === 'text' ? numericFormat(job.rules, job.name) : as
  const asNumbers = mayBeNumbers ? await openSides(job, numeric) : undefined
  const passes = async (rules: Rules): Promise<boolean> =>
    (await compareSides(await openSides({ ...job, rules }, numeric, isTwoColumns), { ...job, rules }))
      .toleranceUsed <= 1
  const { explainLines } = await import('./explain-lines.js')
  const outcome = await explainLines({ sides, asNumbers, steps: steps?.(), passes }, job)
  if (columnMismatch === undefined) return outcome
  const { comparison, fullDiff } = outcome
  const cause = { kind: 'columns-differ', message: columnMismatch } as const
  const summary = comparison.summary || columnMismatch
  return failed({ ...comparison, summary, cause, suggestion: undefined, advice: undefined }, fullDiff)
}
