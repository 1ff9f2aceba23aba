import { resolve } from 'node:path'
import { relativePath } from '../base/paths.js'
import { UsageError } from '../base/usage-error.js'
import { type Warning, withoutAllowed } from '../base/warning.js'
import { sha256 } from '../oracle/store.js'
import type { Report, Shard } from '../report/report.js'
import { type LoadOptions, loadSuite } from '../suite/load-suite.js'
import { selectTests, shardOf } from '../suite/select-tests.js'
import type { Suite, TestCase } from '../suite/test-case.js'
import { type CheckedOptions, parseShard } from './options.js'
import { unusedFlags } from './unused-flags.js'

/** What a run will do, settled before anything is started. */
export interface RunPlan extends Pick<Report, 'dir' | 'flags'> {
  readonly suite: Suite
  readonly tests: readonly TestCase[]
  /**
   * The tests that a filter leaves out. The tests of other shards are not among them, as they belong to the same
   * run.
   */
  readonly leftOut: readonly TestCase[]
  readonly shard?: Shard
  /** Warnings about the settings and the flags. */
  readonly warnings: readonly Warning[]
  /** Whether the run covers the whole suite, and so should report the files that no test uses. */
  readonly isFull: boolean
}

export async function planRun(
  options: CheckedOptions & Pick<LoadOptions, 'withoutProgram' | 'oldReports'>,
): Promise<RunPlan> {
  if (options.force && !options.regen) {
    throw new UsageError(
      '--force only widens --regen to the oracles that match. Add --regen, or leave --force out.',
    )
  }
  const suite = await loadSuite(options)
  const selected = selectTests(suite.tests, options)
  const part = options.shard === undefined ? undefined : parseShard(options.shard)
  const chosen = new Set(selected)
  const flags = rerunFlags(options)
  const { retries, regen, ci } = options
  return {
    suite,
    dir: relativePath(resolve(options.baseDir ?? '.'), suite.root),
    flags,
    tests: part ? shardOf(selected, part.index, part.total) : selected,
    leftOut: suite.tests.filter((test) => !chosen.has(test)),
    shard: part && {
      ...part,
      suite: digest(selected.map(({ id }) => id).join('\0')),
      settings: digest(
        JSON.stringify([suite.config, options.compare, retries, regen, ci, suite.strict, suite.allow]),
      ),
    },
    warnings: [
      ...suite.warnings,
      ...withoutAllowed(options.ids ? [] : unusedFlags(options, selected), suite.allow),
    ],
    // Only the first shard reports unused files, so that a merged report has them once.
    isFull: options.filter.length === 0 && options.ids === undefined && (part?.index ?? 1) === 1,
  }
}

function digest(text: string): string {
  return sha256({ bytes: Buffer.from(text) }).slice(0, 16)
}

/** The flags that a printed command must repeat to give the same result. */
function rerunFlags({ program, shell, compare, timeout, maxOutput }: CheckedOptions): string[] {
  const values = {
    '--program': program?.trim() || undefined,
    '--shell': shell,
    '--tolerance': compare.tolerance,
    '--rel-tolerance': compare.relTolerance,
    '--timeout': timeout,
    '--max-output': maxOutput,
  }
  return Object.entries(values).flatMap(([flag, value]) => (value === undefined ? [] : [flag, String(value)]))
}
