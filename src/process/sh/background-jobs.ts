import { escapeRegex } from '../../base/escape-regex.js'
import type { Shell } from '../shells.js'
import { type Command, commandsNamed, isLoop, pipelinesIn, type Script, unquoted } from './syntax-tree.js'

const MANAGES_JOBS = /\$\{?!|pkill -P|(?<![\w./-])(kill|jobs)(?![\w./=-])/
/** An array, or the output of `jobs -p`. */
const LIST_OF_JOBS = /\[[@*]\]|\bjobs\b/
const FUNCTION_NAME = /^(?:function\s+)?(\w+)\s*[({]/

/** Whether a script waits for or kills its own background jobs. It needs their true pids, so they cannot be watched. */
export function managesJobs({ text }: Script): boolean {
  return MANAGES_JOBS.test(text)
}

/** Whether a script manages its background jobs, but waits for them in a way that drops a status. */
export function hasUncheckedJob(wholeScript: Script, shell: Shell): boolean {
  const script = withoutTrapFunctions(wholeScript)
  const waits = managesJobs(script) ? commandsNamed('wait', script) : []
  if (waits.length === 0) return false
  const jobs = pipelinesIn(script.list).filter(({ separator }) => separator === '&')
  const killed = commandsNamed('kill', script).filter(sendsSignal).flatMap(jobsNamedBy)
  // The status of a job that the script kills means nothing.
  if (killed.length >= jobs.length) return false
  if (shell.name === 'sh' && jobs.some(({ stages }) => stages.length > 1)) return true
  if (waitsOnceForLoop(script, waits)) return true
  // `wait` gives the status of the last job that it names, and 0 when it names none.
  const awaited = waits.map(jobsNamedBy)
  if (awaited.some((names) => names.length > 1 || names.some((name) => isList(name, script)))) return true
  return awaited.some((names) => names.length === 0) && jobs.length > killed.length + awaited.flat().length
}

/** A function that only a trap calls runs after the jobs were waited for, so its `kill` excuses no lost status. */
function withoutTrapFunctions(script: Script): Script {
  const names = commandsNamed('trap', script)
    .map(({ words }) => unquoted(words[1]?.text ?? ''))
    .filter((name) => script.functions.has(name) && commandsNamed(name, script).length === 0)
  const isDefinition = ({ start, end }: Command): boolean =>
    names.includes(FUNCTION_NAME.exec(script.text.slice(start, end))?.[1] ?? '')
  return { ...script, list: script.list.filter(({ stages }) => !stages.some(isDefinition)) }
}

/** `kill -0` only asks whether a job is still running. */
function sendsSignal({ words }: Command): boolean {
  return words[1]?.text !== '-0'
}

/** Whether a loop starts jobs and leaves them running, while each `wait` runs only once and so gives one status. */
function waitsOnceForLoop(script: Script, waits: readonly Command[]): boolean {
  const outermost = script.list.flatMap(({ stages }) => stages)
  if (!waits.every((wait) => outermost.includes(wait))) return false
  return outermost
    .filter((command) => isLoop(command, script))
    .some(({ bodies }) => {
      const list = bodies.flat()
      const kills = commandsNamed('kill', { ...script, list }).filter(sendsSignal)
      return pipelinesIn(list).filter(({ separator }) => separator === '&').length > kills.length
    })
}

function jobsNamedBy({ words }: Command): string[] {
  return words.map(({ text }) => text).filter((text) => /[$%`]/.test(text))
}

/** Whether a word stands for several pids, as `$pids` does after `pids="$pids $!"`. */
function isList(word: string, { text }: Script): boolean {
  const name = escapeRegex(word.replace(/["${}]/g, ''))
  return LIST_OF_JOBS.test(word) || new RegExp(`\\b${name}(\\+=|="[^"]*\\$\\{?${name}\\b)`).test(text)
}
