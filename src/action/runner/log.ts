import { randomUUID } from 'node:crypto'
import * as core from '@actions/core'
import { visibleText } from '../../base/display.js'
import { plainCause } from '../../base/system-error.js'
import { redact } from './secrets.js'

/** While this is set, the runner obeys no workflow command in the log until it sees this word. */
let resumeWord: string | undefined

/** Logs whole lines that may hold program output or test names. */
export function quote(lines: string): void {
  if (resumeWord === undefined) {
    resumeWord = randomUUID()
    core.info(`::stop-commands::${resumeWord}`)
  }
  core.info(redact(lines))
}

export function endQuote(): void {
  if (resumeWord !== undefined) core.info(`::${resumeWord}::`)
  resumeWord = undefined
}

export function warn(message: string): void {
  endQuote()
  core.warning(withoutCommands(message))
}

export function annotate(message: string, place: core.AnnotationProperties = {}): void {
  endQuote()
  core.error(withoutCommands(message), { ...place, title: place.title && withoutCommands(place.title) })
}

/** Runs a step of reporting. Its failure is a warning, so that it cannot change the verdict. */
export async function orWarn<Result>(
  lead: string,
  step: () => Promise<Result> | Result,
): Promise<Result | undefined> {
  try {
    return await step()
  } catch (error) {
    warn(`${lead}: ${plainCause(error)}`)
    return undefined
  }
}

/**
 * The toolkit escapes line ends, which is enough against `::command::`. The runner obeys the older `##[command]`
 * anywhere in a line.
 */
function withoutCommands(text: string): string {
  return visibleText(redact(text)).replaceAll('##[', '## [')
}
