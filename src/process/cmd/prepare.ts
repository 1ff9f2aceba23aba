import { resolve } from 'node:path'
import { isFile } from '../../base/stat.js'
import { UsageError } from '../../base/usage-error.js'
import type { Environment } from '../launcher.js'
import type { CommandRequest, Prepared } from '../prepared-command.js'

/** cmd takes 8,191 characters, its own name and flags included. */
const LONGEST_COMMAND = 8100
const QUOTED_OR_ESCAPED = /"[^"]*"?|\^./g
/** The first word of each command, in a line whose quoted text is blanked. */
const PROGRAM = /(?<=^[\s(@]*|(?:(?<![<>])&|\|)[\s(@]*)[^\s()@&|<>]+/g
const BUILT_IN = new RegExp(
  `^(${`assoc break call cd chdir cls color copy date del dir dpath echo endlocal erase exit for ftype goto if keys md
  mkdir mklink move path pause popd prompt pushd rd rem ren rename rmdir set setlocal shift start time title type ver
  verify vol`.replace(/\s+/g, '|')})(?![\\w-])|^[a-z]:$`,
  'i',
)

/** Readies a command for cmd.exe. Throws a UsageError for one of which cmd would silently run only a part. */
export function prepareForCmd({ command, env }: CommandRequest): Prepared {
  const line = command.trim()
  const bare = withoutQuotedText(line)
  const problem = problemWith(line, bare)
  if (problem) throw new UsageError(`${problem}, or set "shell: bash"`)
  let text = line
  for (const { 0: word, index } of bare.matchAll(PROGRAM)) {
    // cmd reads the slash in ./solver as the start of a switch, which it is in dir/b and where.exe/q.
    if (BUILT_IN.test(word) || /^[^/]+\.(exe|com|bat|cmd)\//i.test(word)) continue
    const end = index + word.length
    text = text.slice(0, index) + text.slice(index, end).replaceAll('/', '\\') + text.slice(end)
  }
  return {
    text,
    env,
    isSimple: false,
    outline: {
      isUnderstood: true,
      seesInnerStatuses: false,
      hasUncheckedPipe: /(?<!\|)\|(?!\|)/.test(bare),
      hasUncheckedLines: /(?<![&<>])&(?!&)/.test(bare),
      lostVariables: [],
    },
    innerStatuses: () => [],
  }
}

function problemWith(line: string, bare: string): string | undefined {
  if (/[\r\n]/.test(line)) return 'cmd would run only the first line of the command; join the lines with &&'
  if (/;\s/.test(bare)) return 'cmd would not run what follows ";" in the command; write && instead'
  if (
    [...bare.matchAll(/(?<=^|[\s=])'[^']*'/g)].some(([text]) => /[<>|&]/.test(text)) &&
    !/^for\s/i.test(bare)
  )
    return 'cmd would obey the <, >, | or & between single quotes in the command; use double quotes'
  if (line.length > LONGEST_COMMAND) return 'the command is longer than cmd allows; shorten it'
  return undefined
}

/** The line at the same length, with nothing in it that quotes or a caret make literal. */
function withoutQuotedText(line: string): string {
  return line.replace(QUOTED_OR_ESCAPED, (text) => '"'.repeat(text.length))
}

/**
 * A program of the command's first pipeline that does not exist. cmd has no status of its own for that,
 * and words it in the user's language. A later command may be for a program that an earlier one makes.
 */
export function missingProgram(command: string, cwd: string, env: Environment): string | undefined {
  const line = command.trim()
  const [pipeline = ''] = withoutQuotedText(line).split(/(?<![<>])&|\|\|/)
  const variable = (name: string): string[] =>
    (Object.entries(env).findLast(([key]) => key.toUpperCase() === name)?.[1] ?? '')
      .replaceAll('"', '')
      .split(';')
  const endings = ['', '.exe', '.com', '.bat', '.cmd', ...variable('PATHEXT')]
  const exists = (name: string): boolean =>
    ['.', ...(/[\\/]/.test(name) ? [] : variable('PATH'))].some((folder) =>
      endings.some((ending) => isFile(resolve(cwd, folder, name + ending))),
    )
  return [...pipeline.matchAll(PROGRAM)]
    .map(({ 0: word, index }) => line.slice(index, index + word.length).replaceAll('"', ''))
    .find((name) => !BUILT_IN.test(name) && !/[%^]|^\d$|\.(exe|com|bat|cmd)\//i.test(name) && !exists(name))
}
