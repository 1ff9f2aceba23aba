import { chmodSync, constants, copyFileSync, mkdirSync, realpathSync, statSync, utimesSync } from 'node:fs'
import { dirname, join, posix, resolve } from 'node:path'
import { isInside } from '../base/paths.js'
import { statOrNothing } from '../base/stat.js'
import { findFiles } from '../suite/find-files.js'
import type { OutputSpec, TestCase } from '../suite/test-case.js'
import type { Fault, Product } from './capture.js'
import { overLimit } from './faults.js'

/** The time stamp given to each copied file, by which an untouched copy is known afterwards. */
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
    // In the past, so that any write changes it; otherwise the original's, for the sake of make.
    utimesSync(path, atime, new Date(Math.min(mtimeMs, Date.now() - 5000)))
    stamps.set(path, statSync(path).mtimeMs)
  }
  return stamps
}

interface Collected {
  readonly products: readonly Product[]
  readonly fault?: Fault
}

/** The files of one output: in the scratch folder, or for a test with no command in the test folder. */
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
  const products = found.map(({ member, path }): Product => ({ spec, member, content: { path } }))
  const name = posix.join(spec.name, spec.pattern ?? '')
  if (found.length === 0)
    return { products, fault: { kind: 'no-output', message: absence(test, name, stamps.has(start)) } }
  const isOverLimit = test.command !== undefined && found.some(({ size }) => size > test.maxOutput)
  return { products, fault: isOverLimit ? overLimit(name, test) : undefined }
}

function absence({ command, cwd }: TestCase, name: string, wasCopied: boolean): string {
  if (command === undefined) return `the output file ${name} does not exist`
  if (wasCopied)
    return `the output file ${name} was not written: the one there is the copy from before the run`
  const hint =
    command.usesWork || cwd.usesWork ? '' : ' in {work} (name {work} in the command, or set cwd: "{work}")'
  return `the output file ${name} was not written${hint}`
}
