import { posix } from 'node:path'
import { quoteForShell } from '../base/shell-quote.js'
import type { Report } from './report.js'

/** One of a report's paths, as seen from where the run started. */
export function pathFromStart(report: Pick<Report, 'dir'>, path: string): string {
  return posix.join(report.dir, path)
}

/** The command that repeats a run, or one test of it. `extra` adds flags such as `--regen`. */
export function rerunCommand(report: Pick<Report, 'dir' | 'flags'>, id?: string, ...extra: string[]): string {
  return commandLine(['run', folderArgument(report), ...report.flags, ...selecting(id), ...extra])
}

/** The command that makes a run's output the oracle. `extra` adds flags such as `--from`. */
export function acceptCommand(report: Pick<Report, 'dir'>, id?: string, ...extra: string[]): string {
  return commandLine(['accept', folderArgument(report), ...selecting(id), ...extra])
}

/** A command that needs only the test folder. */
export function folderCommand(name: 'prune' | 'review', report: Pick<Report, 'dir'>): string {
  return commandLine([name, folderArgument(report)])
}

function folderArgument({ dir }: Pick<Report, 'dir'>): string {
  return dir.startsWith('-') ? `./${dir}` : dir
}

function selecting(id: string | undefined): string[] {
  return id === undefined ? [] : ['--filter', id]
}

function commandLine(words: readonly string[]): string {
  return ['oracle-regress', ...words].map(quoteForShell).join(' ')
}
