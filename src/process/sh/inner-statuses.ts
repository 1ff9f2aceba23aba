// A shell gives only the status of its last command. The others are made to write theirs to a file.
import { existsSync, readFileSync } from 'node:fs'
import { quotePosix } from '../../base/shell-quote.js'
import { signalOf } from '../exit-status.js'
import type { Shell } from '../shells.js'
import type { StatusRole, WatchedCommand } from './commands-to-watch.js'
import {
  type Command,
  commandNameOf,
  type Insertion,
  type Script,
  startsProgram,
  unquoted,
} from './syntax-tree.js'

/** A failure that the status of the whole command may not show. */
export interface InnerStatus {
  /** The program, or the start of a compound command. */
  readonly name: string
  readonly role: StatusRole
  readonly code: number
}

/** 128 + SIGPIPE: the next stage stopped reading, as `head` does. */
const BROKEN_PIPE = 141

const RECORDER = '_oracle_regress_status'
const FLAGS = '_oracle_regress_flags'
/** Keeps what is added out of the trace that `set -x` prints. */
const UNTRACED = '2>/dev/null'
const TIMED_OUT = 124
/** With such an option, `timeout` ends with the status of the signal that it sent. */
const TIMEOUT_SHOWS_SIGNAL = /^timeout(?: -\S+)* (?:-[sk]|--signal|--kill-after|--preserve-status)/
const SENT_BY_TIMEOUT = /^SIG(HUP|INT|KILL|TERM)$/
/** A program that only starts another, with its options. */
const STARTS_ANOTHER =
  /^(?:exec|command|env|time|timeout|nice|nohup|stdbuf|-.*|(?:SIG)?(?:HUP|INT|KILL|TERM)|\w+=.*|[\d.]+[smh]?)$/s
/** These are built into bash, and `||` after them would switch `set -e` off in what they run. */
const RUNS_SHELL_CODE = /^(source|builtin|time)$/

/** Defines the shell function that records a failed status and returns it. If it cannot record, it kills the test. */
export function statusRecordingFunction(file: string, shell: Shell): string {
  // Under pipefail, `solver | head` would pass or fail by which of the two was quicker.
  const forgive = shell.name === 'bash' ? `[ $2 = ${BROKEN_PIPE} ] || ` : ''
  return `${RECORDER}() { [ $2 = 0 ] || echo $1 $2 >>${quotePosix(file)} || kill -s KILL 0; ${forgive}return $2; }; `
}

/** No line break is added, so the shell's messages keep their line numbers. */
export function statusRecordingInsertions(
  watched: readonly WatchedCommand[],
  script: Script,
  isFunction: (name: string) => boolean,
): Insertion[] {
  return watched.flatMap(({ command, role }, index): Insertion[] => {
    const name = commandNameOf(command) ?? ''
    const isProgram = startsProgram(command, script) && !RUNS_SHELL_CODE.test(name) && !isFunction(name)
    const note = `{ ${RECORDER} ${index} $?; } ${UNTRACED}; }`
    // Shell code keeps its `set -e`, and may `exit` or `exec`, so it gets a process of its own.
    const [before, after] =
      isProgram || role !== 'stage'
        ? ['{ ', ` || ${note}`]
        : [
            `{ { ${FLAGS}=$-; set +e; } ${UNTRACED}; ( case $${FLAGS} in (*e*) set -e;; esac ${UNTRACED}; `,
            ` ); ${note}`,
          ]
    return [
      [command.start, before],
      [command.end, after],
    ]
  })
}

export function readInnerStatuses(
  file: string,
  watched: readonly WatchedCommand[],
  { text }: Script,
): InnerStatus[] {
  if (!existsSync(file)) return []
  const notes = [...readFileSync(file, 'latin1').matchAll(/^(\d+) (\d+)$/gm)]
  return notes.flatMap(([, index, status]): InnerStatus[] => {
    const one = watched[Number(index)]
    const code = Number(status)
    if (!one || code === BROKEN_PIPE || (code === 1 && endsInTest(one.command))) return []
    const { command, role } = one
    const words = command.words.map((word) => unquoted(word.text))
    if (isFromTimeout(words, code)) return [{ name: 'timeout', role: role === 'stage' ? 'step' : role, code }]
    const name = words.find((word) => !STARTS_ANOTHER.test(word)) ?? text.slice(command.start, command.end)
    return [{ name: name === 'wait' ? 'a background job' : name, role, code }]
  })
}

/** A loop that ends in `[ ... ] && echo` has status 1 when its last test is false, though nothing failed. */
function endsInTest({ bodies }: Command): boolean {
  const condition = bodies.at(-1)?.at(-2)
  const test = condition?.stages.at(-1)
  return condition?.separator === '&&' && test !== undefined && /^(\[|test)$/.test(commandNameOf(test) ?? '')
}

function isFromTimeout(words: readonly string[], code: number): boolean {
  if (code === TIMED_OUT) return words[0] === 'timeout'
  return TIMEOUT_SHOWS_SIGNAL.test(words.join(' ')) && SENT_BY_TIMEOUT.test(signalOf({ code }, true) ?? '')
}
