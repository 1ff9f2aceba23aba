import { listed, shorten, visibleLine } from '../base/display.js'
import type { Warning } from '../base/warning.js'
import { describeSignal, isProgramFault, signalOf } from './exit-status.js'
import type { CommandResult } from './run-command.js'
import type { InnerStatus } from './sh/inner-statuses.js'

/** For these programs, status 1 is no failure: it means no match, or a difference. */
const ANSWERS_BY_STATUS = /(^|\/)((?:z|bz|xz)?[ef]?grep|rg|diff|cmp|expr|which)$/
/** The signals with which a job is stopped on purpose. */
const STOPS_JOB = /^SIG(HUP|INT|TERM)$/

/**
 * What may have gone unnoticed in a command that did not fail. `key` names the command in oracle.yml.
 * A status for which `isExpected` holds is not mentioned.
 */
export function commandWarnings(
  result: CommandResult,
  key: string,
  isExpected: (status: number) => boolean = () => false,
): Warning[] {
  const status = ignoredStatus(result, key, isExpected) ?? uncheckedStatus(result, key)
  return [status, lostVariables(result, key), backgroundProcess(result, key)].flatMap((one) => one ?? [])
}

function ignoredStatus(
  result: CommandResult,
  key: string,
  isExpected: (status: number) => boolean,
): Warning | undefined {
  for (const status of result.innerStatuses) {
    const isAnswer = status.code === 1 && ANSWERS_BY_STATUS.test(status.name) && key !== 'checker'
    const problem = isAnswer || isExpected(status.code) ? undefined : howIgnored(status, result, key)
    if (problem === undefined) continue
    return {
      code: 'status-ignored',
      message: `in "${key}", ${shorten(visibleLine(status.name), 60)} ${problem}`,
    }
  }
  return undefined
}

/** What happened and how to fix it. Undefined where the failure is an ordinary one. */
function howIgnored(
  { role, code }: InnerStatus,
  { shell, analysis }: CommandResult,
  key: string,
): string | undefined {
  const signal = signalOf({ code }, true) ?? ''
  const exited = `exited with status ${code}`
  if ((role === 'excused' || role === 'printed') && isProgramFault(signal))
    return `was killed by ${describeSignal(signal)}, which the ${key} takes for an ordinary failure; if the crash is right, test for status ${code}`
  if (role === 'printed' && key === 'checker')
    return `${exited}, but the checker only prints that and passes; have it exit with a failure`
  if (role === 'job' && !STOPS_JOB.test(signal))
    return `${exited} in the background, which ${shell.name} ignores; keep its $! and give that to "wait"`
  if (role === 'source')
    return `${exited} inside <(...), which ${shell.name} ignores; have it write to a file first`
  if (role !== 'step' && !(role === 'stage' && analysis.hasUncheckedPipe)) return undefined
  return shell.name === 'bash'
    ? `${exited}, which bash ignores inside $(...) and inside a group or function that is tested; join the commands there with &&`
    : `${exited}, which ${shell.name} ignores as another command follows it; set "shell: bash" to make that a failure`
}

function uncheckedStatus({ analysis, shell }: CommandResult, key: string): Warning | undefined {
  if (analysis.hasUncheckedJob) {
    return {
      code: 'status-unchecked',
      message: `"${key}" waits for its background jobs in a way that drops an exit status; give each job's $! to a "wait" of its own${shell.name === 'sh' ? ', and set "shell: bash"' : ''}`,
    }
  }
  // A failed stage usually shows in a test's output too, but a checker's status is its whole verdict.
  const pipeMatters = analysis.hasUncheckedPipe && (key !== 'command' || !analysis.seesInnerStatuses)
  if (!analysis.hasUncheckedLines && !pipeMatters) return undefined
  const parts = shell.name === 'cmd' ? 'commands joined by &' : 'several lines'
  return {
    code: 'status-unchecked',
    message: `"${key}" has ${analysis.hasUncheckedLines ? parts : 'a pipeline of programs'}, and ${shell.name} gives only the last one's exit status; set "shell: bash" to have every one count`,
  }
}

function lostVariables({ analysis }: CommandResult, key: string): Warning | undefined {
  if (analysis.lostVariables.length === 0) return undefined
  return {
    code: 'variable-dropped',
    message: `sh may keep ${visibleLine(listed(analysis.lostVariables))} from the programs in "${key}"; set "shell: bash", which passes on every name`,
  }
}

function backgroundProcess({ stop, hasSurvivor }: CommandResult, key: string): Warning | undefined {
  if (stop?.reason !== 'background-process') return undefined
  const fate = hasSurvivor ? 'could not be stopped' : 'was stopped'
  return {
    code: 'background-process',
    message: `a background process still held its output after the ${key} ended, and ${fate}; have the ${key} wait for it`,
  }
}
