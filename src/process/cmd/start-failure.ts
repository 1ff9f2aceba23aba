// When cmd cannot start a program it exits with status 1, which many programs use too, and its message is in the
// user's language. Neither can be relied on, so this file checks whether the program and its files exist.
import { existsSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { type CmdWord, type CommandLine, readCommandLine } from './command-line.js'
import { programFile, type SearchContext } from './program-search.js'

/** What is known of how a command ended. */
interface ExitEvidence {
  readonly hasFailed: boolean
  readonly stderrTail: string
}

const SAYS_NO_PATH = /^The system cannot find the (path|file) specified\.\s*$/m
const DEVICE = /^(nul|con):?$/i

/** The program that cmd could not start, if there is one. */
export function missingProgram(
  command: string,
  context: SearchContext,
  outcome: ExitEvidence,
): string | undefined {
  const line = readCommandLine(command)
  const exists = (name: string): boolean => programFile(name, context) !== undefined
  return line.programs.find((word) => {
    const isComplainedOf = outcome.stderrTail.includes(`'${word.name.replaceAll('/', '\\')}`)
    if (!isPlain(word, line) || !(isComplainedOf || mayHaveFailed(word, line, outcome))) return false
    // In `findstr/i`, the program ends at the slash.
    return !exists(word.name) && !exists(word.name.replace(/(?<=\w)\/.*/, ''))
  })?.name
}

/** The file to or from which cmd could not redirect, if there is one. The program was then not started. */
export function missingRedirection(
  command: string,
  { cwd }: SearchContext,
  outcome: ExitEvidence,
): string | undefined {
  const line = readCommandLine(command)
  return line.redirections.find((word) => {
    if (word.name === '/dev/null' || DEVICE.test(word.name)) return false
    const file = resolve(cwd, word.name)
    const needed = word.isInput ? file : dirname(file)
    const isSuspect = mayHaveFailed(word, line, {
      ...outcome,
      hasFailed: outcome.hasFailed || outcome.stderrTail !== '',
    })
    return isSuspect && isPlain(word, line) && !existsSync(needed)
  })?.name
}

/** Only the first pipeline is sure to have run. In `cc a.c && a.exe`, a missing a.exe is not the cause of the failure. */
function mayHaveFailed(
  { start }: CmdWord,
  { firstEnd }: CommandLine,
  { hasFailed, stderrTail }: ExitEvidence,
): boolean {
  return (hasFailed && start < firstEnd) || SAYS_NO_PATH.test(stderrTail)
}

/** Whether a word names what it seems to: no variable is in it, and no command changes where it is sought. */
function isPlain({ name, start }: CmdWord, { bare }: CommandLine): boolean {
  const movesBefore = /\b(cd|chdir|pushd|path|call)\b/i.test(bare.slice(0, start).replace(/call\s+$/i, ''))
  const removesAfter = /[&|]\s*(del|erase|move|ren|rename|rd|rmdir)\b/i.test(bare.slice(start))
  return !/[%^]/.test(name) && !movesBefore && !removesAfter
}
