// A shell gives only the status of its last command. The others are made to write theirs to a file.
import { existsSync, readFileSync } from 'node:fs'
import { quotePosix } from '../../base/shell-quote.js'
import type { Shell } from '../shells.js'
import {
  type Command,
  type Insertion,
  type List,
  nameOf,
  type Pipeline,
  type Script,
  startsProgram,
  unquoted,
} from './syntax-tree.js'

/** A failure that the status of the whole command may not show. */
export interface InnerStatus {
  /** The program, or the start of a compound command. */
  readonly name: string
  /**
   * A stage is followed by `|`, and a step by another command. A query stands before `&&` or `&`, or in `$(...)`,
   * where failing is an ordinary answer, but crashing is not.
   */
  readonly role: 'stage' | 'step' | 'query'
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
const PRINTS = /^(echo|printf|pwd)$/
const DOES_NOTHING = /^(true|false|:)$/
/** Such a script looks at the statuses itself, or would print what is added to it. */
const INSPECTS_ITSELF = /PIPESTATUS|\bset(?: +-\w+)* +(?:-[a-z]*[xv]|-[a-z]*o +(?:xtrace|verbose))/
/** Such a script waits for or kills its own background jobs, and needs their true pids. */
const MANAGES_JOBS = /\$\{?!|\b(kill|jobs)\b/
/** A program that only starts another, with its options. */
const STARTS_ANOTHER = /^(?:exec|command|env|time|timeout|nice|nohup|stdbuf|-.*|\w+=.*|[\d.]+[smh]?)$/s
/** These are built into bash, and `||` after them would switch `set -e` off in what they run. */
const RUNS_SHELL_CODE = /^(source|builtin|time)$/

export function canWatch(script: Script): boolean {
  return !INSPECTS_ITSELF.test(script.text)
}

/** The commands whose failure neither the script deals with, nor the shell's own status would show. */
export function commandsToWatch(script: Script, shell: Shell): Watched[] {
  const watched: Watched[] = []
  const last = script.list.at(-1)
  const visit = (list: List, isTested: boolean, isInQuery: boolean): void => {
    for (const [index, pipeline] of list.entries()) {
      const { stages, isNegated, separator } = pipeline
      const afterChain = list.slice(index).find((later) => later.separator !== '&&')?.separator
      if (afterChain === '&' && MANAGES_JOBS.test(script.text)) continue
      const isHandled = isTested || isNegated || afterChain === '||'
      const isQuery = isInQuery || separator === '&&' || afterChain === '&'
      // bash stops at a step that fails.
      const mayGoUnseen = !isHandled && (isQuery || (pipeline !== last && shell.name !== 'bash'))
      for (const command of stages) {
        if (command !== stages.at(-1)) {
          if (isWorthWatching(command, script, shell)) watched.push({ command, role: 'stage' })
        } else if (mayGoUnseen && mayFailUnread(command, list[index + 1], script)) {
          watched.push({ command, role: isQuery ? 'query' : 'step' })
        }
        for (const body of command.bodies) visit(body, isHandled, isQuery)
        for (const condition of command.conditions) visit(condition, true, isQuery)
        for (const query of command.queries) visit(query, isHandled, true)
      }
    }
  }
  visit(script.list, false, false)
  return watched
}

/** Whether a command is one that may fail, and what comes next does not read its status. */
function mayFailUnread(command: Command, next: Pipeline | undefined, script: Script): boolean {
  const isRead = /\$\{?\?/.test(script.text.slice(command.end, next?.stages.at(-1)?.end))
  return !isRead && (startsProgram(command, script) || nameOf(command) === 'cd')
}

function isWorthWatching(command: Command, { text }: Script, shell: Shell): boolean {
  // What is put before a compound command would change the `$?` that it starts with.
  if (command.isCompound) return !/^[^;&|\n]*\$\?/.test(text.slice(command.start, command.end))
  const name = nameOf(command) ?? ':'
  // Under pipefail, even these must be forgiven a broken pipe.
  return PRINTS.test(name) ? shell.name === 'bash' : !DOES_NOTHING.test(name)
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
      isProgram || role !== 'stage'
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
    const words = one.command.words.map((word) => unquoted(word.text))
    const name =
      words.find((word) => !STARTS_ANOTHER.test(word)) ?? text.slice(one.command.start, one.command.end)
    return [{ name, role: one.role, code: Number(status) }]
  })
}
