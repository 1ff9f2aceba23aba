import { resolve } from 'node:path'
import { isInside, realPath } from '../../base/paths.js'
import { isFile } from '../../base/stat.js'
import { type Warning, withoutAllowed } from '../../base/warning.js'
import {
  comparePaths,
  type FileVerdict,
  ownWarnings,
  type Rules,
  rulesSchema,
  sharedPatternWarnings,
} from '../../compare/index.js'
import type { ShellName } from '../../process/shell-names.js'
import { paletteFor } from '../../report/terminal/palette.js'
import { warningLines } from '../../report/terminal/warning-lines.js'
import { joinWarnings, strictFailure } from '../../report/warnings.js'
import { EXIT } from '../exit-codes.js'
import { interruptible } from '../interruption.js'
import { print } from '../print.js'
import { humanStream, publishJson } from '../publish.js'
import { isSameFile, refuseOverwriting, removeOldReports } from '../report-files.js'
import type { WarningFlags } from '../warning-flags.js'
import { type FileResult, fileLines, fileTotals } from './compare-lines.js'

interface CompareFlags extends Pick<Rules, 'as' | 'tolerance' | 'relTolerance'>, WarningFlags {
  readonly shell?: ShellName
  readonly rules?: string
  readonly json?: string
  readonly verbose?: boolean
}

export async function runCompare(expected: string, actual: string, flags: CompareFlags): Promise<number> {
  const { rules: rulesFile, json, verbose = false, strict, allow, shell, ...overrides } = flags
  refuseOverwriting({ json }, (path) =>
    isAmong([expected, actual, rulesFile], path) ? 'one of the inputs' : undefined,
  )
  removeOldReports({ json })
  const stream = humanStream({ json })
  const rules = { ...(rulesFile !== undefined && (await readRules(rulesFile))), ...overrides }
  const compareAll = (signal?: AbortSignal): Promise<FileResult[] | undefined> =>
    printEach(comparePaths(expected, actual, rules, { shell, signal }), expected, verbose, stream).catch(
      (error) => {
        if (signal?.aborted) return undefined
        throw error
      },
    )
  // A filter or checker has a process group of its own, which Ctrl-C does not reach.
  const files = await ((rules.filter ?? rules.checker) === undefined
    ? compareAll()
    : interruptible(compareAll))
  if (!files) return EXIT.interrupted
  const equal = files.every((file) => file.status === 'same')
  const warnings = joinWarnings(withoutAllowed(warningsOf(files, rules), allow))
  const isEnforced = strict === true && warnings.length > 0
  const closing = [
    ...warningLines(warnings, paletteFor(stream)),
    ...(isEnforced ? [strictFailure(warnings, '--allow')] : []),
  ]
  for (const line of closing) print(`${line}\n`, stream)
  const result = {
    version: 1,
    equal,
    files: files.map((file) => forJson(file, files.length === 1)),
    warnings,
  }
  publishJson(json, `${JSON.stringify(result, undefined, 2)}\n`)
  return equal && !isEnforced ? EXIT.ok : EXIT.regression
}

/** When several files are compared, a pattern counts as unused only if it matches in none of them. */
function warningsOf(files: readonly FileResult[], rules: Rules): Warning[] {
  if (files.length === 1) return files.flatMap(({ comparison }) => comparison?.warnings ?? [])
  const shared = sharedPatternWarnings(files.map(({ unusedPatterns }) => ({ rules, unusedPatterns })))
  return [
    ...files.flatMap(({ comparison }) => ownWarnings(comparison?.warnings)),
    ...shared.map(({ warning }) => warning),
  ]
}

function forJson({ unusedPatterns: _, ...file }: FileResult, isAlone: boolean): FileResult {
  const { comparison } = file
  if (isAlone || !comparison?.warnings) return file
  const own = ownWarnings(comparison.warnings)
  return { ...file, comparison: { ...comparison, warnings: own.length > 0 ? own : undefined } }
}

/** Whether `path` is one of `inputs`, or lies in a folder among them. */
function isAmong(inputs: readonly (string | undefined)[], path: string): boolean {
  const isInFolder = (input: string): boolean =>
    isFile(path) && isInside(realPath(resolve(input)), realPath(path))
  return inputs.some((input) => input !== undefined && (isSameFile(input, path) || isInFolder(input)))
}

async function printEach(
  verdicts: AsyncIterable<FileVerdict>,
  root: string,
  verbose: boolean,
  stream: NodeJS.WriteStream,
): Promise<FileResult[]> {
  const files: FileResult[] = []
  for await (const { fullDiff, ...file } of verdicts) {
    files.push(file)
    const shown = file.status !== 'same' || verbose || file.expected === root
    if (shown)
      print(`${fileLines(file, verbose ? fullDiff : undefined, paletteFor(stream)).join('\n')}\n`, stream)
  }
  if (files[0]?.expected !== root) print(`${fileTotals(files)}\n`, stream)
  return files
}

async function readRules(path: string): Promise<Rules> {
  const [{ readYamlFile }, { validate }] = await Promise.all([
    import('../../base/yaml-file.js'),
    import('../../base/validate.js'),
  ])
  const { value, locate } = readYamlFile(path)
  return validate(rulesSchema, value, locate)
}
