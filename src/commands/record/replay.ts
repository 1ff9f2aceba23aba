import { statSync } from 'node:fs'
import { basename, join } from 'node:path'
import { type Content, chunksOf, sizeOf } from '../../base/content.js'
import { escapeRegex } from '../../base/escape-regex.js'
import { compare, type Rules } from '../../compare/index.js'
import { writeWhole } from '../../oracle/atomic-write.js'
import { sha256 } from '../../oracle/store.js'
import type { Capture } from '../../run/capture.js'
import { type RunContext, withCapture } from '../../run/execute.js'
import { maskPaths } from '../../run/mask-paths.js'
import { candidatesOf } from '../../suite/candidates.js'
import { makeTest } from '../../suite/make-test.js'
import type { TestCase } from '../../suite/test-case.js'
import { lastingCopy } from '../lasting-copy.js'
import type { AvailableFile, RecordedOutput } from './observe.js'
import { launchSettings, type RecordContext, type ReplayPlan } from './suite-entry.js'

/** A replay needs a time limit, because a program that lacks its input may loop for ever. */
const LEAST_TIMEOUT_SECONDS = 30
const SLOWER_REPLAY = 5
/** Some file systems round times to two seconds. Copied inputs are dated earlier than this margin. */
const CLOCK_SLACK_MS = 2500

/** How close a replay came to the recorded run. */
export interface Replay {
  /** Why the replay failed, if it did. */
  readonly fault?: string
  /** The recorded outputs that the replay also produced, with the content that their oracles should hold. */
  readonly outputs: readonly RecordedOutput[]
  readonly differing: readonly string[]
}

export type Replayer = (plan: ReplayPlan) => Promise<Replay>

/** Makes a function that runs a plan as its test would run, before anything is saved. */
export function replayer(context: RecordContext, runContext: RunContext, signal: AbortSignal): Replayer {
  const newPath = (): string => runContext.session.scratch.newPath()
  const stdin = newPath()
  writeWhole(stdin, context.observation.commandRun.stdin)
  return async (plan) => {
    signal.throwIfAborted()
    const test = testOf(context, plan, runContext.root)
    let work = runContext.root
    const resolve = (folder: string): string => {
      work = folder
      return test.cwd.resolve(folder)
    }
    const copies = plan.inputs.map(({ source, scratchPath }) => ({ from: source, to: scratchPath }))
    const began = Date.now() - CLOCK_SLACK_MS
    return withCapture(
      { ...test, stdin, copies, cwd: { ...test.cwd, resolve } },
      runContext,
      async (capture) => {
        signal.throwIfAborted()
        if (capture.fault) return { fault: capture.fault.message, outputs: [], differing: [] }
        const labels = [[work, '<work>'] as const, [runContext.root, '<root>'] as const]
        const outputs: RecordedOutput[] = []
        const differing: string[] = []
        for (const output of plan.outputs) {
          const copied = plan.inputs.find(({ scratchPath }) => scratchPath === output.name)
          const raw =
            output.kind === 'file'
              ? written(join(work, output.name), copied, began)
              : streamOf(capture, output)
          if (!raw) continue
          const content = maskPaths(raw, labels, newPath)
          const isAlike = (await compare(output.content, content, lenientRules(context))).comparison.equal
          if (!isAlike) differing.push(output.name)
          // If the program prints its own path, the oracle must hold the path by which the test starts it.
          outputs.push(
            isAlike && namesRoot(content) ? { ...output, content: lastingCopy(content, newPath) } : output,
          )
        }
        return { outputs, differing }
      },
    )
  }
}

function testOf(context: RecordContext, plan: ReplayPlan, root: string): TestCase {
  const { observation, env } = context
  const settings = {
    ...launchSettings(context, plan),
    env,
    timeout: Math.ceil(Math.max(LEAST_TIMEOUT_SECONDS, SLOWER_REPLAY * observation.commandRun.seconds)),
    outputs: { stdout: 'stdout', ...(sizeOf(observation.commandRun.stderr) > 0 && { stderr: 'stderr' }) },
  }
  const [candidate] = candidatesOf({ settings, where: () => 'The recorded command' }, root, 'replay')
  if (!candidate) throw new Error('A suite without inputs gave no test.')
  return makeTest(candidate, root)
}

/**
 * The file at `path` if the replay wrote it. An old date alone proves nothing, as gzip and cp -p give one to new
 * files.
 */
function written(path: string, copied: AvailableFile | undefined, since: number): Content | undefined {
  const stats = statSync(path, { throwIfNoEntry: false })
  if (!stats?.isFile()) return undefined
  const isUntouched = copied && stats.mtimeMs < since && sha256({ path }) === sha256({ path: copied.source })
  return isUntouched ? undefined : { path }
}

function streamOf({ capturedOutputs }: Capture, { name }: RecordedOutput): Content | undefined {
  return capturedOutputs.find(({ spec }) => spec.kind === name)?.content
}

/** Rules that hide what differs between any two runs, as that is no sign of a missing file. They are never saved. */
function lenientRules({ observation }: RecordContext): Rules {
  const programs = observation.programs.map(({ path }) => ({
    regex: `(?<!\\S)\\S*${escapeRegex(basename(path))}`,
  }))
  return { relTolerance: 1e-12, masks: ['timestamp', 'duration', 'uuid', 'address', ...programs] }
}

function namesRoot(content: Content): boolean {
  for (const chunk of chunksOf(content)) if (chunk.includes('<root>')) return true
  return false
}
