// A shell gives only the status of its last command. The others are made to write theirs to a file.
import { existsSync, readFileSync } from 'node:fs'
import { quotePosix } from '../../base/shell-quote.js'
import type { Shell } from '../shells.js'
import { type Command, type Insertion, type List, nameOf, type Script, startsProgram } from './syntax-tree.js'

/** A failure that the status of the whole command may not show. */
export interface InnerStatus {
  /** The program, or the start of a compound command. */
  readonly name: string
  /** A stage is followed by `|`; a step by another command. */
  readonly role: 'stage' | 'step'
  readonly code: number
}

export interface Watched {
  readonly command: Command
  readonly role: InnerStatus['role']
}

/** 128 + SIGPIPE: the next stage stopped reading, as `head` does. */
export const BROKEN_PIPE = 141

const NOTE = '_oracle_regress_status'
const FLAGS = '_oracle_regress_flags'
const CANNOT_CRASH = /^(echo|printf|true|false|:|pwd)$/
/** Such a script looks at the statuses itself, or would print what is added to it. */
const INSPECTS_ITSELF = /PIPESTATUS|\bset(?: +-\w+)* +(?:-[a-z]*[xv]|-[a-z]*o +(?:xtrace|verbose))/
/** These are built into bash, and `||` after them would switch `set -e` off in what they run. */
const RUNS_SHELL_CODE = /^(source|builtin|time)$/

export function canWatch(script: Script): boolean {
  return !INSPECTS_ITSELF.test(script.text)
}

/** Every stage of a pipeline but the last and, unless the shell stops at a failure, every step but the last. */
export function commandsToWatch(script: Script, shell: Shell): Watched[] {
  const watched: Watched[] = []
  const last = script.list.at(-1)
  const visit = (list: List, isHandled: boolean): void => {
    for (const pipeline of list) {
      const { stages, isNegated, separator } = pipeline
      // A script may kill a job of its own.
      if (separator === '&') continue
      const isTested = isHandled || isNegated || separator === '&&' || separator === '||'
      for (const command of stages) {
        if (command !== stages.at(-1)) {
          if (isWorthWatching(command, script)) watched.push({ command, role: 'stage' })
        } else if (!isTested && pipeline !== last && startsProgram(command, script)) {
          if (!script.text.includes('$?', command.end)) watched.push({ command, role: 'step' })
        }
        for (const body of command.bodies) visit(body, isTested)
        for (const condition of command.conditions) visit(condition, true)
      }
    }
  }
  visit(script.list, shell.name === 'bash')
  return watched
}

function isWorthWatching(command: Command, { text }: Script): boolean {
  // What is put before a compound command would change the `$?` that it starts with.
  if (command.isCompound) return !/^[^;&|\n]*\$\?/.test(text.slice(command.start, command.end))
  return !CANNOT_CRASH.test(nameOf(command) ?? ':')
}

/** Defines the function that notes a failure and passes it on. If the note cannot be written, the test dies. */
export function notingFunction(file: string, shell: Shell): string {
  // Under pipefail, `solver | head` would pass or fail by which of the two was quicker.
  const forgive = shell.name === 'bash' ? `[ $2 = ${BROKEN_PIPE} ] || ` : ''
  return `${NOTE}() { [ $2 = 0 ] || echo $1 $2 >>${quotePosix(file)} || kill -s KILL 0; ${forgive}return $2; }; `
}

/** No line break is added, so the shell's messages keep their line numbers. */
export function notingInsertions(
  watched: readonly Watched[],
  script: Script,
  isFunction: (name: string) => boolean,
): Insertion[] {
  return watched.flatMap(({ command, role }, index): Insertion[] => {
    const name = nameOf(command) ?? ''
    const isProgram = startsProgram(command, script) && !RUNS_SHELL_CODE.test(name) && !isFunction(name)
    const note = `${NOTE} ${index} $?; }`
    // Shell code keeps its `set -e`, and may `exit` or `exec`, so it gets a process of its own.
    const [before, after] =
      isProgram || role === 'step'
        ? ['{ ', ` || ${note}`]
        : [`{ ${FLAGS}=$-; set +e; ( case $${FLAGS} in (*e*) set -e;; esac; `, ` ); ${note}`]
    return [
      [command.start, before],
      [command.end, after],
    ]
  })
}

export function readInnerStatuses(
  file: string,
  watched: readonly Watched[],
  { text }: Script,
): InnerStatus[] {
  if (!existsSync(file)) return []
  const notes = [...readFileSync(file, 'latin1').matchAll(/^(\d+) (\d+)$/gm)]
  return notes.flatMap(([, index, status]) => {
    const one = watched[Number(index)]
    if (!one || Number(status) === BROKEN_PIPE) return []
    const name = nameOf(one.command) ?? text.slice(one.command.start, one.command.end)
    return [{ name, role: one.role, code: Number(status) }]
  })
}
