const PLAIN_WORD = /^[\w@%+=:,./-]+$/

/** Quotes one word for a POSIX shell, leaving plain words readable. */
export function quotePosix(word: string): string {
  return PLAIN_WORD.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`
}

/** Quotes one word for cmd.exe, and for the program that then splits its own command line. */
export function quoteForCmd(word: string): string {
  return /^[\w@+:./\\-]+$/.test(word) ? word : `"${escapeInCmdQuotes(word, true)}"`
}

/** Escapes text that will stand between double quotes. Backslashes are doubled where a quote follows them. */
export function escapeInCmdQuotes(text: string, isBeforeQuote: boolean): string {
  // A quote can be written as \" or as "". To cmd, \" ends the quoting, which exposes special characters. Programs
  // built on the old msvcrt.dll misread "", so that form is used only where it is needed.
  const needsCmdQuoting = /[&|<>^();'%]/.test(text) || text.split('"').length % 2 === 0
  return (
    text
      .replace(isBeforeQuote ? /\\+(?="|$)/g : /\\+(?=")/g, '$&$&')
      .replaceAll('"', needsCmdQuoting ? '""' : '\\"')
      // cmd expands %NAME% even between quotes. An empty expansion after each % keeps it from seeing a name.
      .replaceAll('%', '%%cd:~,%')
  )
}

/** Quotes one word for this platform's default shell: sh, or cmd.exe on Windows. */
export function quoteForShell(word: string): string {
  return process.platform === 'win32' ? quoteForCmd(word) : quotePosix(word)
}
