import { resolve } from 'node:path'
import { relativePath } from '../base/paths.js'
import { SAME_MOMENT_MS, statOrNothing } from '../base/stat.js'
import type { Warning } from '../base/warning.js'
import { describePointer, isLfsPointer, LFS_FIX, pointerInputs } from '../oracle/lfs-pointers.js'
import type { Capture } from '../run/capture.js'
import { withoutPlatform } from '../suite/file-names.js'
import type { TestCase } from '../suite/test-case.js'
import { warning } from '../suite/warning-codes.js'
import { outputNameOf, writtenMembers } from './compare-outputs.js'
import type { Evaluation } from './test-result.js'

/** Warnings about a test's input, oracle and result files, whatever its verdict. */
export function fileWarnings(
  test: TestCase,
  capture: Capture,
  evaluation: Evaluation,
  root: string,
): Warning[] {
  const decidedOutputs = 'kind' in evaluation ? [] : evaluation
  const oracles = decidedOutputs.filter(
    ({ status, expected }) => status === 'passed' && expected && isLfsPointer(expected),
  )
  const isNamed = 'kind' in evaluation && evaluation.message.endsWith(LFS_FIX)
  const pointers = isNamed ? [] : [...pointerInputs(test), ...oracles.map(({ paths }) => paths.oracle)]
  return [
    ...pointers.map((path) => warning('lfs-pointer', describePointer(path, root))),
    ...platformNames(test, capture),
    ...(test.isCompareOnly ? staleResults(test, capture, root) : []),
  ]
}

function platformNames({ outputs }: TestCase, { capturedOutputs }: Capture): Warning[] {
  return outputs.flatMap((spec) => {
    const written = spec.kind === 'glob' ? writtenMembers(spec, capturedOutputs) : new Set<string>()
    return [...written]
      .filter((name) => withoutPlatform(name) !== name && written.has(withoutPlatform(name)))
      .map((name) =>
        warning(
          'platform-name',
          `if ${name} is no longer written, its oracle will pass for one platform's version of ${withoutPlatform(name)}. Narrow the glob, and give ${name} an output of its own`,
        ),
      )
  })
}

/**
 * Finds results that are older than their input. Input folders are not checked, as the job itself may write there.
 */
function staleResults({ input, isFolder }: TestCase, { capturedOutputs }: Capture, root: string): Warning[] {
  const changedAt = input === undefined || isFolder ? undefined : statOrNothing(input)?.mtimeMs
  if (input === undefined || changedAt === undefined) return []
  return capturedOutputs
    .map(outputNameOf)
    .filter((name) => (statOrNothing(resolve(root, name))?.mtimeMs ?? changedAt) < changedAt - SAME_MOMENT_MS)
    .map((name) =>
      warning(
        'stale-result',
        `the result ${name} is older than its input ${relativePath(root, input)}. Run the job again`,
      ),
    )
}
