/** Writes to stdout or stderr. In an Actions log, text that the runner would take for a command is broken up. */
export function print(text: string, stream: NodeJS.WriteStream = process.stdout): void {
  stream.write(
    process.env.GITHUB_ACTIONS ? text.replace(/^(\s*):(?=:)/gm, '$1: ').replaceAll('##[', '## [') : text,
  )
}

const STATUS_WIDTH = 40

/** Shows progress on a line that the next call overwrites, if stderr is a terminal. An empty text clears the line. */
export function printStatus(text: string): void {
  if (process.stderr.isTTY) print(`\r${text.padEnd(STATUS_WIDTH)}\r`, process.stderr)
}
