/** Writes to stdout or stderr. In an Actions log, text that the runner would take for a command is broken up. */
export function print(text: string, stream: NodeJS.WriteStream = process.stdout): void {
  stream.write(
    process.env.GITHUB_ACTIONS ? text.replace(/^(\s*):(?=:)/gm, '$1: ').replaceAll('##[', '## [') : text,
  )
}
