// Decides which commands of a script could fail without the shell's own status showing it.
import type { Shell } from '../shells.js'
import { managesJobs } from './background-jobs.js'
import {
  type Command,
  commandNameOf,
  commandsNamed,
  isLoop,
  type List,
  type Pipeline,
  type Script,
  startsProgram,
} from './syntax-tree.js'

/**
 * Why a command's status is lost.
 * - A `stage` is followed by `|`, a `step` by another command, and a `job` by `&`.
 * - A `query` stands before `&&`, or ends `$(...)` or a function. Failing is an ordinary answer there, but crashing is not.
 * - A `source` writes the file that `<(...)` stands for.
 * - An `excused` command may fail, as after `!`, but the script cannot tell that from a crash.
 * - A `printed` command's failure only makes the script print something.
 */
export type StatusRole = 'stage' | 'step' | 'job' | 'source' | 'query' | 'excused' | 'printed'

/** What becomes of a status. Besides being lost, it may be `shown` as that of the whole script, or be `handled` by the script. */
type StatusUse = StatusRole | 'shown' | 'handled'

export interface WatchedCommand {
  readonly command: Command
  readonly role: StatusRole
}

const PRINTS = /^(echo|printf|pwd)$/
const DOES_NOTHING = /^(true|false|:)$/
const REDIRECTS_STDERR = /\s[2&]>/
const READS_STATUS = /\$\{?\?/
/** Such a script looks at the statuses itself, or would print what is added to it. */
const INSPECTS_ITSELF = /PIPESTATUS|BASH_XTRACEFD|\bset(?: +-\w+)* +(?:-[a-z]*v|-[a-z]*o +verbose)/

export function canWatch(script: Script): boolean {
  return !INSPECTS_ITSELF.test(script.text)
}

/** The commands whose failure neither the script deals with, nor the shell's own status would show. */
export function commandsToWatch(script: Script, shell: Shell): WatchedCommand[] {
  const watched: WatchedCommand[] = []
  const visit = (list: List, useOfList: StatusUse, stopsAtFailure: boolean): void => {
    for (const [index, { stages, isNegated, separator }] of list.entries()) {
      const rest = list.slice(index)
      const endsChain = rest[endOfChain(rest)]
      if (endsChain?.separator === '&' && !canWatchJob(endsChain, script)) continue
      const use = useOfFirst(rest, useOfList, stopsAtFailure, script)
      // The shell ignores `set -e` inside a command that stands after `!`, or before `&&` or `||`.
      const stopsInside = stopsAtFailure && !isNegated && separator !== '&&' && separator !== '||'
      for (const command of stages) {
        const isLast = command === stages.at(-1)
        // Under pipefail, any stage gives the pipeline its status, which is lost in the background or in `<(...)`.
        const isLost = use === 'job' || use === 'source'
        const decidesStatus = isLost && shell.name === 'bash' && startsProgram(command, script)
        const role =
          isLast || decidesStatus ? roleOfLast(command, use, script) : roleOfStage(command, script, shell)
        if (role) watched.push({ command, role })
        const isOverwritten = !isLast || isLoop(command, script)
        const useOfBody = isOverwritten ? overwritten(use, stopsInside) : use
        // Only an assignment takes its status from `$(...)`.
        const isAssignment = !command.isCompound && command.words.length === 0
        const useOfQuery = isAssignment && use === 'handled' ? use : 'query'
        for (const body of command.bodies) visit(body, useOfBody, stopsInside)
        for (const condition of command.conditions) visit(condition, 'handled', false)
        for (const query of command.queries)
          visit(query, isSource(query, script) ? 'source' : useOfQuery, false)
      }
    }
  }
  if (hasTrapThatExits(script)) visit(script.list, 'query', false)
  else visit(script.list, 'shown', shell.name === 'bash')
  return watched
}

/** A job is watched from a shell of its own, which has another pid and holds the test's output while it waits. */
function canWatchJob({ stages }: Pipeline, script: Script): boolean {
  if (managesJobs(script)) return false
  const leavesOutput = stages.some((stage) => REDIRECTS_STDERR.test(textOf(stage, script)))
  return !leavesOutput || commandsNamed('wait', script).length > 0
}

function isSource([first]: List, { text }: Script): boolean {
  return text
    .slice(0, first?.stages[0]?.start ?? 0)
    .trimEnd()
    .endsWith('<(')
}

/** The index of the last of the pipelines that `&&` joins to the first. */
function endOfChain(list: List): number {
  return list.findIndex(({ separator }) => separator !== '&&')
}

/** What becomes of the status of the first pipeline in what is left of a list. */
function useOfFirst(rest: List, useOfList: StatusUse, stopsAtFailure: boolean, script: Script): StatusUse {
  const [pipeline, next] = rest
  const end = endOfChain(rest)
  // What `$(...)` prints is read by the script.
  const dealtWithBy = (reader: Pipeline | undefined): StatusUse =>
    useOfList !== 'query' && useOfList !== 'source' && PRINTS.test(firstNameIn(reader))
      ? 'printed'
      : 'handled'
  if (pipeline?.isNegated) return 'excused'
  if (rest[end]?.separator === '||') return dealtWithBy(rest[end + 1])
  if (end > 0) return end === rest.length - 1 && useOfList === 'handled' ? 'handled' : 'query'
  if (pipeline?.separator === '&') return 'job'
  if (!pipeline || !next) return useOfList
  if (stopsAtFailure) return useOfList === 'job' ? 'job' : 'shown'
  if (readsStatus(pipeline, next, script)) return dealtWithBy(next)
  const isPassedOn = /^(return|exit)$/.test(firstNameIn(next)) && next.stages[0]?.words.length === 1
  return isPassedOn ? 'query' : 'step'
}

/** What becomes of a status that a later stage, or the next turn of a loop, replaces. */
function overwritten(use: StatusUse, stopsAtFailure: boolean): StatusUse {
  if (use === 'handled') return 'excused'
  return use === 'shown' && !stopsAtFailure ? 'step' : use
}

function readsStatus(pipeline: Pipeline, next: Pipeline, script: Script): boolean {
  const between = script.text.slice(pipeline.stages.at(-1)?.end, next.stages[0]?.start)
  return READS_STATUS.test(between) || next.stages.some((stage) => startsWithStatus(stage, script))
}

/** Whether a command reads the `$?` of the one before it. */
function startsWithStatus(command: Command, script: Script): boolean {
  const text = textOf(command, script)
  return READS_STATUS.test(command.isCompound ? text.replace(/(?<![{(\s])\s*[;&|\n].*/s, '') : text)
}

function roleOfLast(command: Command, use: StatusUse, script: Script): StatusRole | undefined {
  if (use === 'shown' || use === 'handled') return undefined
  const name = commandNameOf(command)
  // This gives the status of a job, which the script may have killed on purpose.
  if (name === 'wait' && command.words.length > 1) return /kill\b(?! +-0 )/.test(script.text) ? 'query' : use
  return startsProgram(command, script) || name === 'cd' ? use : undefined
}

function roleOfStage(command: Command, script: Script, shell: Shell): StatusRole | undefined {
  // What is put before a compound command would change the `$?` that it starts with.
  if (command.isCompound) return startsWithStatus(command, script) ? undefined : 'stage'
  const name = commandNameOf(command) ?? ':'
  // Under pipefail even `echo` is watched, so that a broken pipe does not fail the test.
  const isWorthWatching = PRINTS.test(name) ? shell.name === 'bash' : !DOES_NOTHING.test(name)
  return isWorthWatching ? 'stage' : undefined
}

/** Such a trap may replace the status of the whole script. */
function hasTrapThatExits(script: Script): boolean {
  return commandsNamed('trap', script).some(({ words }) => /\bexit\b/.test(words[1]?.text ?? ''))
}

function firstNameIn(pipeline: Pipeline | undefined): string {
  const command = pipeline?.stages[0]
  return (command && commandNameOf(command)) ?? ''
}

function textOf({ start, end }: Command, { text }: Script): string {
  return text.slice(start, end)
}
