import { shorten, visibleLine } from '../base/display.js'
import { shownPath } from '../base/paths.js'
import { readTextFile } from '../base/text-file.js'
import { UsageError } from '../base/usage-error.js'
import type { Settings } from './config-schema.js'
import { capturesIn } from './input-patterns.js'

export type ExpectedExit = readonly number[] | 'nonzero' | 'any'

const HIGHEST_STATUS = 255

/** Where each test's own exit status comes from, if `exit` names a file or a pattern. */
export function exitSourceOf({ exit }: Settings): { file?: string; pattern?: string } | undefined {
  return typeof exit === 'object' && !Array.isArray(exit) ? exit : undefined
}

/** The exit status that oracle.yml, the test's exit file or its input states, if any does. */
export function statedExit(
  { exit }: Settings,
  input: string | undefined,
  exitFile: string | undefined,
): ExpectedExit | undefined {
  if (typeof exit === 'number') return [exit]
  if (typeof exit !== 'object' || Array.isArray(exit)) return exit
  if (exitFile !== undefined) return parseExit(readTextFile(exitFile), exitFile)
  if (exit.pattern === undefined || input === undefined) return undefined
  const [first] = capturesIn(input, exit.pattern)
  return first && parseExit(first.text, input)
}

function parseExit(given: string, path: string): ExpectedExit {
  const text = given.trim()
  if (text === 'nonzero' || text === 'any') return text
  if (/^\d+$/.test(text) && Number(text) <= HIGHEST_STATUS) return [Number(text)]
  throw new UsageError(
    `${shownPath(path)}: "${shorten(visibleLine(text), 40)}" is not an exit status. Write a number from 0 to ${HIGHEST_STATUS}, "nonzero" or "any".`,
  )
}
