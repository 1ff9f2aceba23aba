// The paths and commands that a report shows. They work in the folder where the run started.
import { posix } from 'node:path'
import { quoteForShell } from '../base/shell-quote.js'
import type { Report, TestResult } from './report.js'

/** The test folder that a command is for. */
interface CommandTarget extends Pick<Report, 'dir'> {
  /** Replaces `oracle-regress` at the start of the command, for a reader who has not installed it. */
  readonly launcher?: string
}

/** One of a report's paths, as seen from where the run started. */
export function pathFromStart(report: Pick<Report, 'dir'>, path: string): string {
  return posix.join(report.dir, path)
}

/** The test with each of its paths as seen from where the run started. */
export function withPathsFromStart(report: Pick<Report, 'dir'>, test: TestResult): TestResult {
  const moved = (path: string | undefined): string | undefined => path && pathFromStart(report, path)
  return {
    ...test,
    input: moved(test.input),
    stdin: moved(test.stdin),
    errFile: moved(test.errFile),
    outputs: test.outputs.map((output) => ({
      ...output,
      oracle: pathFromStart(report, output.oracle),
      alternative: moved(output.alternative),
      bad: moved(output.bad),
      diffs: moved(output.diffs),
    })),
  }
}

/** The command that repeats a run, or one test of it. `extra` adds flags such as `--regen`. */
export function rerunCommand(
  target: CommandTarget & Pick<Report, 'flags'>,
  id?: string,
  ...extra: string[]
): string {
  return commandLine('run', target, [...target.flags, ...filterFlag(id), ...extra])
}

/** The command that makes a run's output the oracle. `extra` adds flags such as `--from`. */
export function acceptCommand(target: CommandTarget, id?: string, ...extra: string[]): string {
  return commandLine('accept', target, [...filterFlag(id), ...extra])
}

export function pruneCommand(target: CommandTarget): string {
  return commandLine('prune', target, [])
}

function filterFlag(id: string | undefined): string[] {
  return id === undefined ? [] : ['--filter', id]
}

function commandLine(name: string, { dir, launcher }: CommandTarget, flags: readonly string[]): string {
  const folder = dir.startsWith('-') ? `./${dir}` : dir
  return [launcher ?? 'oracle-regress', ...[name, folder, ...flags].map(quoteForShell)].join(' ')
}
