// cmd has status 1 for a program that it cannot start, as many programs have for an answer, and it complains in
// the user's language. So the files themselves are looked for.
import { existsSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { type CommandLine, readCommandLine, type Word } from './command-line.js'
import { programFile, type Surroundings } from './program-search.js'

/** How a command ended. `said` is the end of its stderr. */
interface Outcome {
  readonly hasFailed: boolean
  readonly said: string
}

const SAYS_NO_PATH = /^The system cannot find the (path|file) specified\.\s*$/m
const DEVICE = /^(nul|con):?$/i

/** The program that cmd could not start, if there is one. */
export function missingProgram(
  command: string,
  surroundings: Surroundings,
  outcome: Outcome,
): string | undefined {
  const line = readCommandLine(command)
  const exists = (name: string): boolean => programFile(name, surroundings) !== undefined
  return line.programs.find((word) => {
    const isComplainedOf = outcome.said.includes(`'${word.name.replaceAll('/', '\\')}`)
    if (!isPlain(word, line) || !(isComplainedOf || mayHaveFailed(word, line, outcome))) return false
    // In `findstr/i`, the program ends at the slash.
    return !exists(word.name) && !exists(word.name.replace(/(?<=\w)\/.*/, ''))
  })?.name
}

/** The file to or from which cmd could not redirect, if there is one. The program was then not started. */
export function missingRedirection(
  command: string,
  { cwd }: Surroundings,
  outcome: Outcome,
): string | undefined {
  const line = readCommandLine(command)
  return line.redirections.find((word) => {
    if (word.name === '/dev/null' || DEVICE.test(word.name)) return false
    const file = resolve(cwd, word.name)
    const needed = word.isInput ? file : dirname(file)
    const isSuspect = mayHaveFailed(word, line, {
      ...outcome,
      hasFailed: outcome.hasFailed || outcome.said !== '',
    })
    return isSuspect && isPlain(word, line) && !existsSync(needed)
  })?.name
}

/** A later command may never have been reached, as the program that a failed compiler did not make. */
function mayHaveFailed({ start }: Word, { firstEnd }: CommandLine, { hasFailed, said }: Outcome): boolean {
  return (hasFailed && start < firstEnd) || SAYS_NO_PATH.test(said)
}

/** Whether a word names what it seems to: no variable is in it, and no command changes where it is sought. */
function isPlain({ name, start }: Word, { bare }: CommandLine): boolean {
  const movesBefore = /\b(cd|chdir|pushd|path|call)\b/i.test(bare.slice(0, start).replace(/call\s+$/i, ''))
  const removesAfter = /[&|]\s*(del|erase|move|ren|rename|rd|rmdir)\b/i.test(bare.slice(start))
  return !/[%^]/.test(name) && !movesBefore && !removesAfter
}
