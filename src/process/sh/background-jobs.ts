import { escapeRegex } from '../../base/escape-regex.js'
import type { Shell } from '../shells.js'
import { type Command, commandsNamed, pipelinesIn, type Script } from './syntax-tree.js'

const MANAGES_JOBS = /\$\{?!|pkill -P|(?<![\w./-])(kill|jobs)(?![\w./=-])/
/** An array, or the output of `jobs -p`. */
const LIST_OF_JOBS = /\[[@*]\]|\bjobs\b/

/** Whether a script waits for or kills its own background jobs. It needs their true pids, so they cannot be watched. */
export function managesJobs({ text }: Script): boolean {
  return MANAGES_JOBS.test(text)
}

/** Whether a script manages its background jobs, but waits for them in a way that drops a status. */
export function hasUncheckedJob(script: Script, shell: Shell): boolean {
  const waits = managesJobs(script) ? commandsNamed('wait', script) : []
  if (waits.length === 0) return false
  const jobs = pipelinesIn(script.list).filter(({ separator }) => separator === '&')
  const killed = commandsNamed('kill', script).flatMap(jobsNamedBy)
  // The status of a job that the script kills means nothing.
  if (killed.length >= jobs.length) return false
  if (shell.name === 'sh' && jobs.some(({ stages }) => stages.length > 1)) return true
  // `wait` gives the status of the last job that it names, and 0 when it names none.
  const awaited = waits.map(jobsNamedBy)
  if (awaited.some((names) => names.length > 1 || names.some((name) => isList(name, script)))) return true
  return awaited.some((names) => names.length === 0) && jobs.length > killed.length + awaited.flat().length
}

function jobsNamedBy({ words }: Command): string[] {
  return words.map(({ text }) => text).filter((text) => /[$%`]/.test(text))
}

/** Whether a word stands for several pids, as `$pids` does after `pids="$pids $!"`. */
function isList(word: string, { text }: Script): boolean {
  const name = escapeRegex(word.replace(/["${}]/g, ''))
  return LIST_OF_JOBS.test(word) || new RegExp(`\\b${name}(\\+=|="[^"]*\\$\\{?${name}\\b)`).test(text)
}
