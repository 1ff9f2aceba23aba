import { chmodSync, constants, copyFileSync, mkdirSync, realpathSync, statSync, utimesSync } from 'node:fs'
import { dirname, join, posix, resolve } from 'node:path'
import { listed } from '../base/display.js'
import { isInside, relativePath } from '../base/paths.js'
import { statOrNothing } from '../base/stat.js'
import type { Warning } from '../base/warning.js'
import { forThisPlatform } from '../suite/file-names.js'
import { findFiles, globMatcher } from '../suite/find-files.js'
import type { OutputSpec, TestCase } from '../suite/test-case.js'
import { warning } from '../suite/warning-codes.js'
import type { CapturedOutput, Fault } from './capture.js'
import { overLimit } from './faults.js'

/**
 * The modification time of each copied file. A file that still has this time afterwards was not written by the
 * test.
 */
export type CopyStamps = ReadonlyMap<string, number>

export function needsWorkFolder({ command, cwd, env, copies, outputs }: TestCase): boolean {
  return (
    [command, cwd, ...Object.values(env)].some((text) => text?.usesWork) ||
    copies.length > 0 ||
    outputs.some(({ kind }) => kind === 'file' || kind === 'glob')
  )
}

export function copyInto(work: string, copies: TestCase['copies']): CopyStamps {
  const stamps = new Map<string, number>()
  for (const { from, to } of copies) {
    const path = join(work, to)
    const { mode, atime, mtimeMs } = statSync(from)
    mkdirSync(dirname(path), { recursive: true })
    copyFileSync(from, path, constants.COPYFILE_FICLONE)
    chmodSync(path, mode | 0o200)
    // The copy keeps the original's time, which make relies on, but is dated in the past so that any write changes
    // it.
    utimesSync(path, atime, new Date(Math.min(mtimeMs, Date.now() - 5000)))
    stamps.set(path, statSync(path).mtimeMs)
  }
  return stamps
}

interface Collected {
  readonly capturedOutputs: readonly CapturedOutput[]
  readonly fault?: Fault
  readonly warnings?: readonly Warning[]
}

/** Finds the files of one output in the scratch folder, or in the test folder for a test with no command. */
export function collectFiles(
  test: TestCase,
  spec: OutputSpec,
  folder: string,
  stamps: CopyStamps,
): Collected {
  const start = resolve(folder, spec.name)
  const members = spec.pattern === undefined ? [undefined] : findFiles(start, [spec.pattern])
  const found = members.flatMap((member) => {
    const path = join(start, member ?? '')
    const stats = statOrNothing(path)
    const isFresh =
      test.command === undefined ||
      (stats && stamps.get(path) !== stats.mtimeMs && isInside(folder, realpathSync.native(path)))
    return stats?.isFile() && isFresh ? [{ member, path, size: stats.size }] : []
  })
  const capturedOutputs = found.map(
    ({ member, path }): CapturedOutput => ({ spec, member, content: { path } }),
  )
  const name = posix.join(spec.name, spec.pattern ?? '')
  if (found.length === 0 && !spec.optional)
    return {
      capturedOutputs,
      fault: { kind: 'no-output', message: describeAbsence(test, name, stamps.has(start)) },
    }
  const isOverLimit = test.command !== undefined && found.some(({ size }) => size > test.maxOutput)
  if (isOverLimit) return { capturedOutputs, fault: overLimit(name, test) }
  const own = test.isCompareOnly
    ? found.find(({ member, path }) => isOwnOracle(path, spec, member))
    : undefined
  if (!own) return { capturedOutputs, warnings: hiddenOutputs(test, spec, folder, stamps) }
  const message = `${relativePath(folder, own.path)} and its oracle are one file, through a link, so they could never differ; replace the link with a copy`
  return { capturedOutputs: [], fault: { kind: 'environment', message } }
}

function isOwnOracle(result: string, spec: OutputSpec, member: string | undefined): boolean {
  const common = join(spec.oracle, member ?? '')
  const [own, ...oracles] = [result, common, forThisPlatform(common)].map((path) =>
    statSync(path, { bigint: true, throwIfNoEntry: false }),
  )
  return oracles.some(
    (oracle) => oracle && oracle.dev === own?.dev && oracle.ino === own.ino && own.ino !== 0n,
  )
}

/** What version control, file managers and network disks leave in any folder. */
const HOUSEKEEPING = /(^|\/)(\.(gitkeep|keep|DS_Store)|\._[^/]*|\.nfs\w+)$/

/** Files that the glob would match if they were not hidden, and that no other output names. */
function hiddenOutputs(test: TestCase, spec: OutputSpec, folder: string, stamps: CopyStamps): Warning[] {
  if (spec.pattern === undefined) return []
  const isCompared = (path: string): boolean =>
    test.outputs.some(({ name, pattern }) => {
      const start = resolve(folder, name)
      return pattern === undefined ? start === path : globMatcher(pattern)(relativePath(start, path))
    })
  const start = resolve(folder, spec.name)
  const hidden = findFiles(start, [spec.pattern], { dot: true, skipsBrokenLinks: true })
    .filter((member) => /(^|\/)\./.test(member) && !HOUSEKEEPING.test(member))
    .filter((member) => !(test.isCompareOnly && /(^|\/)\.git\w+$/.test(member)))
    .map((member) => join(start, member))
    .filter((path) => !isCompared(path) && stamps.get(path) !== statOrNothing(path)?.mtimeMs)
    .map((path) => relativePath(folder, path))
  if (hidden.length === 0) return []
  const fix = `Add an output such as "${hidden[0]}" or "${posix.join(spec.name, '**/.*')}"`
  return [
    warning(
      'hidden-output',
      `${listed(hidden)} ${hidden.length === 1 ? 'is' : 'are'} not compared, as wildcards pass over hidden files. ${fix}`,
    ),
  ]
}

function describeAbsence({ command, cwd }: TestCase, name: string, wasCopied: boolean): string {
  if (command === undefined) return `the output file ${name} does not exist`
  if (wasCopied)
    return `the output file ${name} was not written: the one there is the copy from before the run`
  const hint =
    command.usesWork || cwd.usesWork ? '' : ' in {work} (name {work} in the command, or set cwd: "{work}")'
  return `the output file ${name} was not written${hint}`
}
