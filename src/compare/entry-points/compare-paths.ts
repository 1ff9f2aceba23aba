import { readdirSync, realpathSync, type Stats, statSync } from 'node:fs'
import { join } from 'node:path'
import type { Content } from '../../base/content.js'
import { UsageError } from '../../base/usage-error.js'
import { cannotReadError, fileContent } from '../content/file-content.js'
import type { CommandContext } from '../external/command-context.js'
import type { Outcome } from '../outcome.js'
import type { Rules } from '../rules/rules.js'
import { compareWithinLimits } from '../threads/compare-within-limits.js'

const STDIN = '-'

/** The verdict on one pair of paths. A file is `missing` from the output, or `extra` there. */
export type FileVerdict = { readonly expected: string; readonly actual: string } & (
  | ({ readonly status: 'same' | 'differs' } & Outcome)
  | ({ readonly status: 'missing' | 'extra' } & { readonly [Key in keyof Outcome]?: undefined })
)

/** Compares two files, or every file in two folders and below, in order of name. */
export async function* comparePaths(
  expected: string,
  actual: string,
  rules: Rules,
  commands: CommandContext = {},
): AsyncGenerator<FileVerdict, void> {
  if (expected === STDIN && actual === STDIN)
    throw new UsageError('Only one side can come from standard input.')
  const [expectedFolder, actualFolder] = [expected, actual].map(
    (path) => path !== STDIN && statOf(path).isDirectory(),
  )
  if (expectedFolder !== actualFolder) {
    const [folder, file] = expectedFolder ? [expected, actual] : [actual, expected]
    throw new UsageError(`${folder} is a folder, but ${file} is a file. Give two files or two folders.`)
  }
  if (!expectedFolder) {
    yield await comparePair(expected, actual, rules, commands)
    return
  }
  const [oracles, outputs] = [new Set(filesBelow(expected)), new Set(filesBelow(actual))]
  if (oracles.size + outputs.size === 0) {
    throw new UsageError(`${expected} and ${actual} hold no files, so nothing was compared. Check the paths.`)
  }
  for (const name of [...new Set([...oracles, ...outputs])].sort()) {
    const paths = { expected: join(expected, name), actual: join(actual, name) }
    if (oracles.has(name) && outputs.has(name))
      yield await comparePair(paths.expected, paths.actual, rules, commands)
    else yield { ...paths, status: oracles.has(name) ? 'missing' : 'extra' }
  }
}

async function comparePair(
  expected: string,
  actual: string,
  rules: Rules,
  commands: CommandContext,
): Promise<FileVerdict> {
  const outcome = await compareWithinLimits(await contentOf(expected), await contentOf(actual), rules, {
    ...commands,
    name: expected,
  })
  return { expected, actual, status: outcome.comparison.equal ? 'same' : 'differs', ...outcome }
}

async function contentOf(path: string): Promise<Content> {
  return path === STDIN ? { bytes: Buffer.concat(await process.stdin.toArray()) } : fileContent(path)
}

function statOf(path: string): Stats {
  try {
    return statSync(path)
  } catch (error) {
    throw cannotReadError(path, error)
  }
}

/**
 * Lists the files in a folder and below, without sockets and pipes. It follows symbolic links, unless they
 * lead back to a parent folder.
 */
function filesBelow(folder: string, above: readonly string[] = []): string[] {
  const real = realpathSync(folder)
  if (above.includes(real)) return []
  return namesIn(folder).flatMap((name) => {
    const stats = statOf(join(folder, name))
    if (!stats.isDirectory()) return stats.isFile() ? [name] : []
    return filesBelow(join(folder, name), [...above, real]).map((below) => `${name}/${below}`)
  })
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder)
  } catch (error) {
    throw cannotReadError(folder, error)
  }
}
