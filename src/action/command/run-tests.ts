import { randomUUID } from 'node:crypto'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { plainCause } from '../../base/system-error.js'
import { readReport } from '../../report/read-report.js'
import type { Report } from '../../report/report.js'
import { failsAsWhole } from '../../report/warnings.js'
import type { CurrentJob } from '../runner/job.js'
import { redactData } from '../runner/secrets.js'
import { type CommandEnding, startCommand } from './start-command.js'

/** A report that can be trusted, or the reason why there is none. */
export type TestRun =
  | { readonly report: Report; readonly problem?: undefined }
  | { readonly report?: undefined; readonly problem: string }

export async function runTests(job: CurrentJob, flags: readonly string[]): Promise<TestRun> {
  const file = join(job.scratch, `${randomUUID()}.json`)
  const ending = await startCommand(job, 'run', ['--ci', `--json=${file}`, ...flags])
  if (!existsSync(file)) {
    const explained = ending.status === 2 && ending.stderrTail
    return { problem: explained || withStderr(`The run ${ended(ending)} and left no report.`, ending) }
  }
  try {
    return crossCheck(redactData(readReport(file)), ending)
  } catch (error) {
    return { problem: `The run left a report that cannot be read. ${plainCause(error)}` }
  }
}

/** A pass needs the exit status, the report's result and every test to agree. */
function crossCheck(report: Report, ending: CommandEnding): TestRun {
  if (report.result === 'interrupted') return { problem: 'The run was interrupted.' }
  const failed = report.result === 'failed'
  const statusAgrees = failed ? ending.status === 1 || ending.status === 2 : ending.status === 0
  if (!statusAgrees || failed !== failsAsWhole(report)) {
    const problem = `The run ${ended(ending)}, which does not fit its report. Neither can be trusted.`
    return { problem: withStderr(problem, ending) }
  }
  return report.tests.length > 0 || report.shard ? { report } : { problem: 'The run found no tests.' }
}

function ended({ status }: CommandEnding): string {
  return status === null ? 'was killed' : `ended with status ${status}`
}

function withStderr(sentence: string, { stderrTail }: CommandEnding): string {
  return stderrTail ? `${sentence}\n${stderrTail}` : sentence
}
