import type { Job } from '../../job.js'
import { type Outcome, passed } from '../../outcome.js'
import type { FormatName } from '../../rules/rules.js'
import type { Format } from '../format.js'
import { ArrayJudge } from './array-judge.js'
import { UnreadableSide } from './blocks.js'
import type { Reader } from './reading/reader.js'
import { Unreadable } from './reading/unreadable.js'
import { withSide } from './side.js'
import { faultText, unreadableOutcome } from './unreadable-outcome.js'

/** Everything that a format of named arrays does, given a way to list and read them. */
export function arrayFormat(as: FormatName, reader: Reader): Format {
  const withJudge = <Result>(
    { expected, actual, rules, pace }: Job,
    use: (judge: ArrayJudge | UnreadableSide) => Promise<Result>,
  ): Promise<Result> =>
    withSide(reader, expected, rules, async (oracle) => {
      if (oracle instanceof Unreadable) return use(new UnreadableSide('oracle', oracle))
      return withSide(reader, actual, rules, async (output) => {
        if (output instanceof Unreadable) return use(new UnreadableSide('output', output))
        const judge = new ArrayJudge(oracle, output, rules, pace)
        judge.keys.checkEachFits()
        return use(judge)
      })
    })

  return {
    compare: (job) =>
      withJudge(job, async (judge): Promise<Outcome> => {
        if (judge instanceof UnreadableSide) return unreadableOutcome(as, judge.side, judge.reason)
        const used = await judge.used()
        return used <= 1 ? passed(as, used) : (await import('./explain-arrays.js')).explainArrays(as, judge)
      }),
    measure: (job) =>
      withJudge(job, async (judge) => {
        if (judge instanceof UnreadableSide) return undefined
        const { gatherFindings, isFailure } = await import('./findings.js')
        const { findings, statistics } = await gatherFindings(judge, true)
        const areNumbers = findings.filter(isFailure).every((one) => one.kind === 'values' && one.tally.pair)
        return areNumbers ? statistics : undefined
      }),
    audit: (job, audit) =>
      withSide(reader, job.expected, job.rules, async (oracle) => {
        if (!(oracle instanceof Unreadable))
          return (await import('./audit-arrays.js')).auditArrays(oracle, job, audit)
        audit.notes.add(`only identical bytes pass, as the oracle ${faultText(oracle)}`)
        audit.checkedText()
      }),
    doubt: (job) =>
      withSide(reader, job.expected, job.rules, async (oracle) => {
        const { doubtAboutArrays, doubtFrom } = await import('./doubts.js')
        return oracle instanceof Unreadable ? doubtFrom(oracle) : doubtAboutArrays(oracle, job)
      }),
  }
}
