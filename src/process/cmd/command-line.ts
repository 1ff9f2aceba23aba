// What cmd.exe makes of a command's text. It knows double quotes and carets, but no other kind of withExplanation.

/** A word of the command, without its quotes. */
export interface CmdWord {
  readonly name: string
  readonly start: number
  readonly end: number
}

export interface Redirection extends CmdWord {
  readonly isInput: boolean
}

export interface CommandLine {
  readonly text: string
  /** The text at the same length, with a `"` for each character that quotes or a caret make literal. */
  readonly bare: string
  /** The first word of each command, unless cmd has that command built in. */
  readonly programs: readonly CmdWord[]
  readonly redirections: readonly Redirection[]
  /** Where the first pipeline ends. Only that part is sure to run. */
  readonly firstEnd: number
}

const QUOTED_OR_ESCAPED = /"[^"]*"?|\^./g
const REDIRECTION = /(?:(?<!\S)\d)?(<|>>?)(?:&\d|\s*([^\s&|<>()]+))/g
const FIRST_WORD = /(?<=(?:^|[&|])[\s(@]*(?:call\s+)?)[^\s()@&|<>]+/gi
const BUILT_IN_NAMES =
  `assoc break call cd chdir cls color copy date del dir dpath echo endlocal erase exit for ftype
  goto if keys md mkdir mklink move path pause popd prompt pushd rd rem ren rename rmdir set setlocal shift start time
  title type ver verify vol`.split(/\s+/)
const BUILT_IN = new RegExp(`^(${BUILT_IN_NAMES.join('|')})(?![\\w-])|^[a-z]:$`, 'i')

export function readCommandLine(command: string): CommandLine {
  const text = command.trim()
  const bare = text.replace(QUOTED_OR_ESCAPED, (literal) => '"'.repeat(literal.length))
  const wordAt = (start: number, end: number): CmdWord => ({
    name: text.slice(start, end).replaceAll('"', ''),
    start,
    end,
  })
  const commands = bare.replace(REDIRECTION, (redirection) => ' '.repeat(redirection.length))
  return {
    text,
    bare,
    programs: [...commands.matchAll(FIRST_WORD)]
      .filter(([word]) => !BUILT_IN.test(word))
      .map(({ 0: word, index }) => wordAt(index, index + word.length)),
    redirections: [...bare.matchAll(REDIRECTION)].flatMap(({ 0: whole, 1: sign, 2: file, index }) => {
      const end = index + whole.length
      return file === undefined ? [] : { ...wordAt(end - file.length, end), isInput: sign === '<' }
    }),
    firstEnd: commands.search(/&|\|\||$/),
  }
}
