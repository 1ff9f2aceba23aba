import { mkdirSync, statSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { counted, visibleLine } from '../base/display.js'
import { plainCause } from '../base/system-error.js'
import { UsageError } from '../base/usage-error.js'
import { comparePaths, type FileVerdict } from '../compare/compare-paths.js'
import type { Comparison } from '../compare/comparison.js'
import { explain } from '../compare/explain.js'
import type { Rules } from '../compare/rules.js'
import { EXIT } from './exit-codes.js'

interface Flags extends Pick<Rules, 'as' | 'tolerance' | 'relTolerance'> {
  readonly rules?: string
  readonly json?: string
  readonly verbose?: boolean
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const

export async function runCompare(expected: string, actual: string, flags: Flags): Promise<number> {
  const { rules: rulesFile, json, verbose = false, ...overrides } = flags
  const rules = { ...(rulesFile !== undefined && (await readRules(rulesFile))), ...overrides }
  // A filter or checker has a process group of its own, which Ctrl-C does not reach.
  const signal = (rules.filter ?? rules.checker) === undefined ? undefined : interruption()
  const files: Omit<FileVerdict, 'fullDiff'>[] = []
  try {
    for await (const { fullDiff, ...file } of comparePaths(expected, actual, rules, signal)) {
      files.push(file)
      if (file.status !== 'same' || verbose || file.expected === expected)
        print(await describe(file, verbose && fullDiff))
    }
  } catch (error) {
    if (signal?.aborted) return EXIT.interrupted
    throw error
  }
  const equal = files.every((file) => file.status === 'same')
  if (files[0]?.expected !== expected) print([totals(files)])
  if (json !== undefined) {
    const inputs = [rulesFile ?? '', ...files.flatMap((file) => [file.expected, file.actual])]
    writeJson(json, { version: 1, equal, files }, inputs)
  }
  return equal ? EXIT.ok : EXIT.regression
}

async function readRules(path: string): Promise<Rules> {
  const [{ readYamlFile }, { validate }, { rulesSchema }] = await Promise.all([
    import('../base/yaml-file.js'),
    import('../base/validate.js'),
    import('../compare/rules-schema.js'),
  ])
  const { value, locate } = readYamlFile(path)
  return validate(rulesSchema, value, locate)
}

function interruption(): AbortSignal {
  const controller = new AbortController()
  for (const name of STOP_SIGNALS) process.once(name, () => controller.abort())
  return controller.signal
}

async function describe(
  file: Omit<FileVerdict, 'fullDiff'>,
  fullDiff: string | false | undefined,
): Promise<string[]> {
  const { comparison, status } = file
  const [expected, actual] = [visibleLine(file.expected), visibleLine(file.actual)]
  if (!comparison) {
    return [
      status === 'missing'
        ? `${actual} is missing: ${expected} has no partner`
        : `${actual} is extra: there is no ${expected}`,
    ]
  }
  if (comparison.equal) return [`${actual} matches ${expected} (${howCompared(comparison)})`]
  const diff = (fullDiff || comparison.diff || '').split('\n').slice(0, -1)
  const cut = !fullDiff && comparison.diffTruncated && !comparison.binary
  return [
    `${actual} differs from ${expected} (${howCompared(comparison)})`,
    ...explain(comparison).map((line) => `  ${line}`),
    ...(diff[0]?.startsWith('@@') ? await coloured(['', `--- ${expected}`, `+++ ${actual}`, ...diff]) : diff),
    ...(cut ? ['The diff is shortened; --verbose shows more.'] : []),
    '',
  ]
}

function howCompared({ as, toleranceUsed }: Comparison): string {
  const how = as === 'checker' ? 'by the checker' : `as ${as}`
  if (toleranceUsed === undefined) return how
  return `${how}, using ${toleranceUsed < 0.01 ? 'under 1' : Math.round(toleranceUsed * 100)}% of the tolerance`
}

async function coloured(diff: string[]): Promise<string[]> {
  if (!process.stdout.isTTY || !process.stdout.hasColors()) return diff
  const { red, green, cyan } = (await import('picocolors')).default.createColors(true)
  const colours: Record<string, typeof red> = { '-': red, '+': green, '@': cyan }
  return diff.map((line) => colours[line.charAt(0)]?.(line) ?? line)
}

function totals(files: readonly Pick<FileVerdict, 'status'>[]): string {
  const words = { differs: 'different', missing: 'missing', extra: 'extra', same: 'the same' }
  const counts = Object.entries(words)
    .map(([status, word]) => ({ word, count: files.filter((file) => file.status === status).length }))
    .filter(({ count }) => count > 0)
  return `${counted(files.length, 'file')}: ${counts.map(({ count, word }) => `${count} ${word}`).join(', ')}`
}

function print(lines: readonly string[]): void {
  process.stdout.write(`${lines.join('\n')}\n`)
}

function writeJson(path: string, result: unknown, inputs: readonly string[]): void {
  try {
    const target = statSync(path, { throwIfNoEntry: false, bigint: true })
    const isTarget = (input: string): boolean => {
      const stats = statSync(input, { throwIfNoEntry: false, bigint: true })
      return stats?.ino === target?.ino && stats?.dev === target?.dev
    }
    if (target?.isFile() && inputs.some(isTarget))
      throw new Error('it is one of the inputs; give --json another file')
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(path, `${JSON.stringify(result, undefined, 2)}\n`)
  } catch (error) {
    throw new UsageError(`Cannot write ${path}: ${plainCause(error)}.`)
  }
}
