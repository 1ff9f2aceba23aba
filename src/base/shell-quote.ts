const PLAIN_WORD = /^[\w@%+=:,./-]+$/

/** Quotes one word for a POSIX shell, leaving plain words readable. */
export function quotePosix(word: string): string {
  return PLAIN_WORD.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`
}

/** Quotes one word for cmd.exe, and for the program that then splits its own command line. */
export function quoteForCmd(word: string): string {
  return /^[\w@+:./\\-]+$/.test(word) ? word : `"${escapeInCmdQuotes(word, true)}"`
}

/** Text for a place between double quotes. Backslashes are doubled where a quote follows them. */
export function escapeInCmdQuotes(text: string, isBeforeQuote: boolean): string {
  // Every program reads \" as a quote, but to cmd it ends the quoting. Only programs built on the old
  // msvcrt.dll misread "".
  const needsCmdQuoting = /[&|<>^();'%]/.test(text) || text.split('"').length % 2 === 0
  return (
    text
      .replace(isBeforeQuote ? /\\+(?="|$)/g : /\\+(?=")/g, '$&$&')
      .replaceAll('"', needsCmdQuoting ? '""' : '\\"')
      // cmd expands %NAME% even between quotes, unless an expansion to nothing comes in between.
      .replaceAll('%', '%%cd:~,%')
  )
}

/** Quotes one word for this platform's default shell: sh, or cmd.exe on Windows. */
export function quoteForShell(word: string): string {
  return process.platform === 'win32' ? quoteForCmd(word) : quotePosix(word)
}
