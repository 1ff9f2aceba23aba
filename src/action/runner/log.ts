import { randomUUID } from 'node:crypto'
import * as core from '@actions/core'
import { visibleText } from '../../base/display.js'
import { plainCause } from '../../base/system-error.js'
import { redact } from './secrets.js'

/** While set, the runner reads no workflow command, in either spelling, until it sees this word. */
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
  core.warning(harmless(message))
}

export function annotate(message: string, place: core.AnnotationProperties = {}): void {
  endQuote()
  core.error(harmless(message), { ...place, title: place.title && harmless(place.title) })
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

/** The toolkit escapes line ends, which stops `::command::`. The older `##[command]` counts anywhere. */
function harmless(text: string): string {
  return visibleText(redact(text)).replaceAll('##[', '## [')
}
