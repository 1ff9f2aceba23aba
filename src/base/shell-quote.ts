const PLAIN_WORD = /^[\w@%+=:,./-]+$/

/** Quotes one word for a POSIX shell, leaving plain words readable. */
export function quotePosix(word: string): string {
  return PLAIN_WORD.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`
}

/** Quotes one word for this platform's shell: sh, or cmd.exe on Windows. */
export function quoteForShell(word: string): string {
  if (process.platform !== 'win32') return quotePosix(word)
  // cmd.exe expands %NAME% even between quotes, so a percent sign steps outside them.
  return /^[\w@+:./\\-]+$/.test(word) ? word : `"${word.replaceAll('"', '""').replaceAll('%', '"^%"')}"`
}
