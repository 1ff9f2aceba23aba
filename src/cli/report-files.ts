import { lstatSync, statSync, truncateSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { sliceOf } from '../base/content.js'
import { realPath } from '../base/paths.js'
import { isFile, statOrNothing } from '../base/stat.js'
import { plainCause } from '../base/system-error.js'
import { UsageError } from '../base/usage-error.js'
import { removeFile, writeWhole } from '../oracle/atomic-write.js'
import { REPORT_FORMATS } from '../report/report-formats.js'
import { describeRole } from '../suite/file-roles.js'
import { NamedFiles } from '../suite/named-files.js'
import type { Suite } from '../suite/test-case.js'
import type { FormatFlags } from './format-flags.js'

const HEAD_BYTES = 2048
/** How the reports of `run`, `compare` and `bisect` start, in each format. */
const REPORT_START = [
  /^\{\s*"version": ?1,\s*"(result|equal|outputs)":/,
  /^\{"version":1,"tests":\[/,
  /^<\?xml [^>]*>\s*<testsuites name="oracle-regress"/,
  /^<!doctype html>.* · oracle-regress<\/title>/s,
  /^### (✅|❌|🔄) .*[Rr]egression/u,
]

interface ReportTarget {
  readonly name: keyof typeof REPORT_FORMATS
  /** Absent for stdout. */
  readonly file?: string
}

export function targetsOf(flags: FormatFlags): ReportTarget[] {
  return (Object.keys(REPORT_FORMATS) as ReportTarget['name'][]).flatMap((name) => {
    const value = flags[name]
    if (value === undefined) return []
    return [{ name, file: value === true || value === '-' || value === '/dev/stdout' ? undefined : value }]
  })
}

/** The report flags among the words of a command line that could not be parsed. */
export function formatFlagsIn(words: readonly string[]): FormatFlags {
  const entries = words.flatMap((word, index) => {
    const [, name = '', value = words[index + 1]] = /^--(\w+)(?:=(.*))?$/s.exec(word) ?? []
    return name in REPORT_FORMATS && name !== 'tap' && value !== undefined ? [[name, value]] : []
  })
  return Object.fromEntries(entries)
}

/** The files that these flags name and that hold an earlier report. Absolute. */
export function oldReports(flags: FormatFlags): string[] {
  return targetsOf(flags).flatMap(({ file }) =>
    file !== undefined && holdsReport(file) ? [resolve(file)] : [],
  )
}

function holdsReport(path: string): boolean {
  const head = headOf(path)
  return REPORT_START.some((start) => start.test(head))
}

export function holdsShard(path: string): boolean {
  return holdsReport(path) && /"shard": ?\{\s*"index"/.test(headOf(path))
}

function headOf(path: string): string {
  try {
    return isFile(path) ? sliceOf({ path }, 0, HEAD_BYTES).toString() : ''
  } catch {
    return ''
  }
}

/**
 * Removes the reports of an earlier run, so that they cannot be mistaken for this run's if it stops early. A file
 * that is not a report, or that `isSpare` rejects, is left alone.
 */
export function removeOldReports(flags: FormatFlags, isSpare: (path: string) => boolean = () => true): void {
  for (const path of oldReports(flags).filter(isSpare)) {
    if (isPlainFile(path)) removeFile(path)
    else truncateSync(path)
  }
}

/** Throws if a flag would write its report over another report, or over a file whose use `useOf` describes. */
export function refuseOverwriting(flags: FormatFlags, useOf: (path: string) => string | undefined): void {
  const taken = new Map<string, string>()
  for (const { name, file } of targetsOf(flags)) {
    // Devices such as /dev/null take any number of reports.
    if (file === undefined || statOrNothing(file)?.isFile() === false) continue
    const real = realPath(resolve(file))
    const use = taken.get(real) ?? useOf(resolve(file))
    if (use !== undefined)
      throw new UsageError(`Cannot write ${file}: it is ${use}; give --${name} another file.`)
    taken.set(real, `also the file of --${name}`)
  }
}

/** Makes a function that says what a suite uses a file for, or returns undefined for a file that it does not use. */
export function useInSuite(suite: Suite): (path: string) => string | undefined {
  return (path) => {
    const [role] = [...suite.roles.of(path), ...suite.roles.of(realPath(path))]
    if (role) return describeRole(role)
    if (!isFile(path) || holdsReport(path)) return undefined
    if (
      suite.leftOut.includes(path) ||
      suite.tests.some(({ copies }) => copies.some(({ from }) => from === path))
    )
      return 'an input'
    return new NamedFiles(suite).isInCommand(path) ? 'named by a command' : undefined
  }
}

/** Whether two paths are one file, through any kind of link. */
export function isSameFile(one: string, other: string): boolean {
  const [a, b] = [one, other].map((path) => (isFile(path) ? statSync(path, { bigint: true }) : undefined))
  return a !== undefined && a.ino === b?.ino && a.dev === b.dev
}

function isPlainFile(path: string): boolean | undefined {
  try {
    return lstatSync(path).isFile()
  } catch {
    return undefined
  }
}

export function writeReport(file: string, text: string): void {
  if (isPlainFile(file) !== false) {
    writeWhole(file, { bytes: Buffer.from(text) })
    return
  }
  // A device, a pipe or a link is written through, not replaced.
  try {
    writeFileSync(file, text)
  } catch (error) {
    throw new UsageError(`Cannot write ${file}: ${plainCause(error)}.`)
  }
}
