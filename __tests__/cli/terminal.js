import { stripVTControlCharacters } from 'node:util'
import { onTestFinished } from 'vitest'
import { CLI, start, until } from '../support/project.js'

const ON_A_PTY = 'import os, pty, sys; sys.exit(os.waitstatus_to_exitcode(pty.spawn(sys.argv[1:])))'

/** Runs the built command on a real pseudo-terminal. */
export function onTerminal(folder, args) {
  const options = { cwd: folder.dir, input: null, env: { TERM: 'xterm', TMPDIR: folder.tmp } }
  const { child, seen, done } = start('python3', ['-c', ON_A_PTY, process.execPath, CLI, ...args], options)
  onTestFinished(() => child.kill())
  const text = () => stripVTControlCharacters(seen.stdout).replaceAll('\r', '')
  let read = 0
  return {
    raw: () => seen.stdout,
    type: (keys) => child.stdin.write(keys),
    /** Waits for `marker`, and returns what was shown since the last wait. */
    async waitFor(marker) {
      await until(() => text().includes(marker, read))
      const from = read
      read = text().indexOf(marker, read) + marker.length
      return text().slice(from, read)
    },
    ended: async () => ({ status: (await done).status, rest: text().slice(read) }),
  }
}
