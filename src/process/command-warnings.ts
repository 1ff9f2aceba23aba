import { listed, shorten, visibleLine } from '../base/display.js'
import type { Warning } from '../base/warning.js'
import type { CommandResult } from './run-command.js'

/** For these, status 1 is an answer: no match, or a difference. */
const ANSWERS_BY_STATUS = /(^|\/)(z?[ef]?grep|rg|diff|cmp)$/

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
  { innerStatuses, shell, outline }: CommandResult,
  key: string,
  isExpected: (status: number) => boolean,
): Warning | undefined {
  const failed = innerStatuses.find(
    ({ name, role, code }) =>
      !isExpected(code) &&
      !(code === 1 && ANSWERS_BY_STATUS.test(name) && key !== 'checker') &&
      (role === 'step' || (role === 'stage' && outline.hasUncheckedPipe)),
  )
  if (!failed) return undefined
  return {
    code: 'status-ignored',
    message: `in "${key}", ${shorten(visibleLine(failed.name), 60)} exited with status ${failed.code}, which ${shell.name} ignores as another command follows it; set "shell: bash" to make that a failure`,
  }
}

function uncheckedStatus({ outline, shell }: CommandResult, key: string): Warning | undefined {
  // A test's output is compared as well, but a checker has nothing besides its status.
  const pipeMatters = outline.hasUncheckedPipe && (key !== 'command' || !outline.seesInnerStatuses)
  if (!outline.hasUncheckedLines && !pipeMatters) return undefined
  const parts = shell.name === 'cmd' ? 'commands joined by &' : 'several lines'
  return {
    code: 'status-unchecked',
    message: `"${key}" has ${outline.hasUncheckedLines ? parts : 'a pipeline of programs'}, and ${shell.name} gives only the last one's exit status; set "shell: bash" to have every one count`,
  }
}

function lostVariables({ outline }: CommandResult, key: string): Warning | undefined {
  if (outline.lostVariables.length === 0) return undefined
  return {
    code: 'variable-dropped',
    message: `sh may keep ${visibleLine(listed(outline.lostVariables))} from the programs in "${key}"; set "shell: bash", which passes on every name`,
  }
}

function backgroundProcess({ stop, hasSurvivor }: CommandResult, key: string): Warning | undefined {
  if (stop?.reason !== 'straggler') return undefined
  const fate = hasSurvivor ? 'could not be stopped' : 'was stopped'
  return {
    code: 'background-process',
    message: `a background process still held its output after the ${key} ended, and ${fate}; have the ${key} wait for it`,
  }
}
