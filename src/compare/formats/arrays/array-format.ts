import type { CompareJob } from '../../compare-job.js'
import { type Outcome, passed } from '../../outcome.js'
import type { FormatName } from '../../rules/rules.js'
import type { Format } from '../format.js'
import type { Reader } from '../reading/reader.js'
import { Unreadable } from '../reading/unreadable.js'
import { unreadableOutcome, unreadableText } from '../unreadable-outcome.js'
import { ArrayComparer } from './array-comparer.js'
import { UnreadableSide } from './blocks.js'
import { withVariableList } from './variable-list.js'

/** Makes a complete format from a reader, which only has to list a file's variables and read their values. */
export function arrayFormat(as: FormatName, reader: Reader): Format {
  const withComparer = <Result>(
    { expected, actual, rules, pauser }: CompareJob,
    use: (comparer: ArrayComparer | UnreadableSide) => Promise<Result>,
  ): Promise<Result> =>
    withVariableList(reader, expected, rules, async (oracle) => {
      if (oracle instanceof Unreadable) return use(new UnreadableSide('oracle', oracle))
      return withVariableList(reader, actual, rules, async (output) => {
        if (output instanceof Unreadable) return use(new UnreadableSide('output', output))
        const comparer = new ArrayComparer(oracle, output, rules, pauser)
        comparer.keys.checkEveryKeyMatches()
        return use(comparer)
      })
    })

  return {
    compare: (job) =>
      withComparer(job, async (comparer): Promise<Outcome> => {
        if (comparer instanceof UnreadableSide) return unreadableOutcome(as, comparer.side, comparer.reason)
        const used = await comparer.toleranceUsed()
        return used <= 1
          ? passed(as, used)
          : (await import('./explain-arrays.js')).explainArrays(as, comparer)
      }),
    measure: (job) =>
      withComparer(job, async (comparer) => {
        if (comparer instanceof UnreadableSide) return undefined
        const { variableVerdicts, isFailure } = await import('./variable-verdicts.js')
        const { verdicts, statistics } = await variableVerdicts(comparer, true)
        const areNumbers = verdicts
          .filter(isFailure)
          .every((one) => one.kind === 'values' && one.differences.pair)
        return areNumbers ? statistics : undefined
      }),
    audit: (job, audit) =>
      withVariableList(reader, job.expected, job.rules, async (oracle) => {
        if (!(oracle instanceof Unreadable))
          return (await import('./audit-arrays.js')).auditArrays(oracle, job, audit)
        audit.notes.add(`only identical bytes pass, as the oracle ${unreadableText(oracle)}`)
        audit.checkedText()
      }),
    findDefect: (job) =>
      withVariableList(reader, job.expected, job.rules, async (oracle) => {
        const { findDefectInArrays, defectFrom } = await import('./oracle-defects.js')
        return oracle instanceof Unreadable ? defectFrom(oracle) : findDefectInArrays(oracle, job)
      }),
  }
}
