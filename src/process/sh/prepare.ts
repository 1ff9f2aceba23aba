import type { Environment } from '../launcher.js'
import type { CommandAnalysis, CommandRequest, PreparedCommand } from '../prepared-command.js'
import type { Shell } from '../shells.js'
import { hasUncheckedJob } from './background-jobs.js'
import { carryVariables } from './carried-variables.js'
import { canWatch, commandsToWatch, type WatchedCommand } from './commands-to-watch.js'
import { readInnerStatuses, statusRecordingFunction, statusRecordingInsertions } from './inner-statuses.js'
import { parseScript } from './parse.js'
import { isSimple } from './simple-command.js'
import { type Command, commandNameOf, pipelinesIn, type Script, withInsertions } from './syntax-tree.js'

const STOPS_AT_FAILURE = /^\s*set(?: +-\w+)* +(?:-[a-z]*e|-o +errexit)/m
const PIPE = /(?<!\|)\|(?!\|)/
const SETS_PIPEFAIL = /\bset\b.*\bpipefail\b/
const CANNOT_FAIL = /^(echo|printf|export|set|unset|trap|umask|true|:)$/

/** What follows from the text of a command and its shell alone. */
interface AnalysedScript {
  readonly command: string
  readonly shell: Shell
  readonly script?: Script
  readonly watched: readonly WatchedCommand[]
  readonly analysis: Omit<CommandAnalysis, 'lostVariables'>
}

/** The tests of a suite often share one command, and differ in their stdin. */
let latest: AnalysedScript | undefined

/** Readies a command for sh or bash. */
export function prepareScript(
  { command, cwd, env }: CommandRequest,
  shell: Shell,
  inherited: Environment,
  newPath: () => string,
): PreparedCommand {
  if (latest?.command !== command || latest.shell !== shell) latest = read(command, shell)
  const { script, watched, analysis } = latest
  const carried = carryVariables(inherited, env, shell, script)
  const file = watched.length > 0 ? newPath() : undefined
  const isFunction = (name: string): boolean => shell.name === 'bash' && `BASH_FUNC_${name}%%` in inherited
  const recording = script ? statusRecordingInsertions(watched, script, isFunction) : []
  return {
    text:
      carried.prelude +
      (file === undefined ? '' : statusRecordingFunction(file, shell)) +
      withInsertions(command, [...recording, ...carried.insertions]),
    env: { ...env, ...carried.env },
    isSimple:
      shell.isDash &&
      script !== undefined &&
      carried.prelude === '' &&
      isSimple(script, cwd, env.PATH ?? inherited.PATH ?? ''),
    analysis: { lostVariables: carried.lost, ...analysis },
    innerStatuses: () => (script && file !== undefined ? readInnerStatuses(file, watched, script) : []),
  }
}

function read(command: string, shell: Shell): AnalysedScript {
  const script = parseScript(command)
  const isWatchable = script !== undefined && canWatch(script)
  const pipelines = script ? pipelinesIn(script.list) : []
  const hidesPipe = script ? pipelines.some(({ stages }) => stages.some(evaluatesPipe)) : PIPE.test(command)
  const hasPipe = hidesPipe || pipelines.some(({ stages }) => stages.length > 1)
  const ignoresFailures = shell.name === 'sh'
  const analysis = {
    hasValidSyntax: script !== undefined,
    seesInnerStatuses: isWatchable && !hidesPipe,
    hasUncheckedPipe: ignoresFailures && hasPipe && !SETS_PIPEFAIL.test(command),
    hasUncheckedJob: script !== undefined && hasUncheckedJob(script, shell),
    hasUncheckedLines: ignoresFailures && hasSeveralLines(command, script) && !STOPS_AT_FAILURE.test(command),
  }
  return { command, shell, script, watched: isWatchable ? commandsToWatch(script, shell) : [], analysis }
}

function evaluatesPipe(command: Command): boolean {
  return commandNameOf(command) === 'eval' && command.words.some(({ text }) => PIPE.test(text))
}

/** Lines that only print or assign hide nothing, and nor does one that deals with its own failure. */
function hasSeveralLines(command: string, script: Script | undefined): boolean {
  if (!script) return /(?<![\\|&])\n/.test(command.trim())
  return script.list.slice(0, -1).some(({ stages, separator }, index) => {
    const mayFail = stages.some((stage) =>
      stage.isCompound ? stage.bodies.length > 0 : !CANNOT_FAIL.test(commandNameOf(stage) ?? ':'),
    )
    return separator === '\n' && mayFail && script.list[index - 1]?.separator !== '||'
  })
}
