import { resolve } from 'node:path'
import { statOrNothing } from '../../base/stat.js'
import { UsageError } from '../../base/usage-error.js'
import type { Environment } from '../launcher.js'
import type { CommandRequest, PreparedCommand } from '../prepared-command.js'
import { type CommandLine, readCommandLine } from './command-line.js'
import { isProgram, type SearchContext } from './program-search.js'
import { reasonToRefuse } from './refusals.js'

/** Readies a command for cmd.exe. Throws a UsageError for one of which cmd would silently run only a part. */
export function prepareForCmd(
  { command, cwd, env }: CommandRequest,
  inherited: Environment,
): PreparedCommand {
  const line = readCommandLine(command)
  const context = { cwd, env: { ...inherited, ...env } }
  const reason = reasonToRefuse(line, context)
  if (reason) throw new UsageError(`${reason}, or set "shell: bash"`)
  return {
    text: inWindowsSpelling(line, context),
    env,
    isSimple: false,
    analysis: {
      hasValidSyntax: true,
      seesInnerStatuses: false,
      hasUncheckedPipe: /(?<!\|)\|(?!\|)/.test(line.bare),
      hasUncheckedLines: /(?<![&<>])&(?!&)/.test(line.bare),
      hasUncheckedJob: false,
      lostVariables: [],
    },
    innerStatuses: () => [],
  }
}

/** Turns `./solver` into `.\solver`, and `/dev/null` into `NUL`. */
function inWindowsSpelling({ text, programs, redirections }: CommandLine, context: SearchContext): string {
  const changes = [
    ...programs
      .filter(({ name }) => name.includes('/') && !endsInSwitch(name, context))
      .map((word) => ({ ...word, spelt: text.slice(word.start, word.end).replaceAll('/', '\\') })),
    ...redirections.filter(({ name }) => name === '/dev/null').map((word) => ({ ...word, spelt: 'NUL' })),
  ]
  return changes
    .sort((a, b) => b.start - a.start)
    .reduce((sofar, { start, end, spelt }) => sofar.slice(0, start) + spelt + sofar.slice(end), text)
}

/** To cmd a slash starts a switch, and in `findstr/i` that is what is meant. */
function endsInSwitch(word: string, context: SearchContext): boolean {
  const [first = ''] = word.split('/')
  return !statOrNothing(resolve(context.cwd, first))?.isDirectory() && isProgram(first, context)
}
