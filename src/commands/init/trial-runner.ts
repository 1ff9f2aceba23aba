import { rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { UsageError } from '../../base/usage-error.js'
import { checkOptions } from '../../engine/options.js'
import { planRun } from '../../engine/plan.js'
import { runPlan } from '../../engine/run-plan.js'
import type { Session } from '../../process/session.js'
import type { TestResult } from '../../report/report.js'
import type { Config } from '../../suite/config-schema.js'
import { CONFIG_NAMES } from '../../suite/file-names.js'
import { toYaml } from '../config-editing/yaml-edit.js'
import type { InitFolders, ScratchCopy } from './scratch-copy.js'

export const TEST_SECONDS = 10
const RUN_SECONDS = 20
const SEARCH_SECONDS = 60

/** Runs guesses at oracle.yml in a scratch copy of the project. */
export class TrialRunner {
  private readonly deadline = Date.now() + SEARCH_SECONDS * 1000

  constructor(
    private readonly copy: ScratchCopy,
    private readonly folders: InitFolders,
    private readonly session: Session,
    private readonly signal?: AbortSignal,
  ) {}

  get hasTimeLeft(): boolean {
    return Date.now() < this.deadline
  }

  /** Returns the results of the tests that end in time. The list is empty if `config` is not a valid suite. */
  async run(config: Config): Promise<readonly TestResult[]> {
    const dir = this.copy.pathOf(this.folders.root)
    this.copy.restoreTests()
    rmSync(join(dir, CONFIG_NAMES[0]), { force: true })
    writeFileSync(join(dir, CONFIG_NAMES[0]), toYaml(config))
    const stopper = new AbortController()
    const stop = (): void => stopper.abort()
    const timer = setTimeout(stop, RUN_SECONDS * 1000)
    this.signal?.addEventListener('abort', stop)
    try {
      this.signal?.throwIfAborted()
      const baseDir = this.copy.pathOf(this.folders.cwd)
      const options = checkOptions({ dir, baseDir, ci: true, timeout: TEST_SECONDS, signal: stopper.signal })
      const plan = await planRun(options)
      const { tests } = await runPlan({ ...plan, isFull: false }, this.session, options)
      this.signal?.throwIfAborted()
      return tests.filter(({ status }) => status !== 'skipped')
    } catch (error) {
      if (error instanceof UsageError) return []
      throw error
    } finally {
      clearTimeout(timer)
      this.signal?.removeEventListener('abort', stop)
    }
  }
}

export function passesIn(results: readonly TestResult[]): number {
  return results.filter(({ status }) => status === 'passed').length
}
