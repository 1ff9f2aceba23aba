const PLAIN_WORD = /^[\w@%+=:,./-]+$/

/** Quotes one word for a POSIX shell, leaving plain words readable. */
export function quotePosix(word: string): string {
  return PLAIN_WORD.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`
}

/** Quotes one word for cmd.exe, and for the program that then splits its own command line. */
export function quoteForCmd(word: string): string {
  return /^[\w@+:./\\-]+$/.test(word) ? word : `"${escapeInCmdQuotes(word, true)}"`
}

/**
 * Text for a place between double quotes. Backslashes are doubled where a quote follows them.
 * cmd.exe expands %NAME% even there, so a percent sign steps outside the quotes.
 */
export function escapeInCmdQuotes(text: string, isBeforeQuote: boolean): string {
  return text
    .replace(isBeforeQuote ? /\\+(?=["%]|$)/g : /\\+(?=["%])/g, '$&$&')
    .replaceAll('"', '""')
    .replace(/%+/g, (signs) => `"${'^%'.repeat(signs.length)}"`)
}

/** Quotes one word for this platform's default shell: sh, or cmd.exe on Windows. */
export function quoteForShell(word: string): string {
  return process.platform === 'win32' ? quoteForCmd(word) : quotePosix(word)
}
