import { type ChildProcess, spawn } from 'node:child_process'
import { quotePosix } from '../base/shell-quote.js'
import { SYSTEM_SHELL } from './shells.js'

const ON_EXIT = `
clean() {
  for group in $groups; do kill -s KILL -- "-$group"; done
  [ -z "$folder" ] || rm -rf "$folder" || { sleep 1; chmod -R u+rwx "$folder"; rm -rf "$folder"; }
}
groups= folder=
trap clean EXIT
`

/**
 * Cleans up when this process is killed outright. It is a shell that reads assignments
 * from us; its input ends when we do, however that happens. Windows has none.
 */
export class CleanupGuard {
  #shell: ChildProcess | undefined
  #closed: Promise<unknown> = Promise.resolve()

  watchGroups(groups: Iterable<number>): void {
    this.#tell(`groups='${[...groups].join(' ')}'`)
  }

  watchFolder(folder: string): void {
    this.#tell(`folder=${quotePosix(folder)}`)
  }

  async close(): Promise<void> {
    this.#shell?.stdin?.end()
    await this.#closed
  }

  #tell(line: string): void {
    if (process.platform === 'win32') return
    this.#shell ??= this.#start()
    this.#shell.stdin?.write(`${line}\n`)
  }

  #start(): ChildProcess {
    const env = { PATH: `${process.env.PATH}:/usr/bin:/bin` }
    const shell = spawn(SYSTEM_SHELL, [], { detached: true, env, stdio: ['pipe', 'ignore', 'ignore'] })
    this.#closed = new Promise((resolve) => shell.on('error', resolve).on('close', resolve))
    shell.stdin?.on('error', () => {}).write(ON_EXIT)
    return shell
  }
}
