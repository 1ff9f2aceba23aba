import { shownPath } from '../base/paths.js'
import { UsageError } from '../base/usage-error.js'
import type { Candidate } from './candidates.js'
import { suiteOf } from './definition.js'
import type { FileKeys } from './file-keys.js'
import { fileNamePart } from './file-names.js'
import type { OutputSpec, TestCase } from './test-case.js'

/** A test before its shared oracles are settled, with the candidate that it was made from. */
export interface Draft {
  readonly candidate: Candidate
  readonly test: TestCase
}

interface RecordingTest extends Draft {
  readonly output: OutputSpec
}

/** Gives each oracle one test that records it. Any other test with that oracle must match it. */
export function shareOracles(drafts: readonly Draft[], keys: FileKeys): TestCase[] {
  refuseRepeatedIds(drafts)
  const inputs = new Set(
    drafts.flatMap(({ test }) => (test.input === undefined ? [] : keys.target(test.input))),
  )
  const byName = recordingTestsOf(
    drafts,
    ({ oracle, pattern }) => `${nameKey(oracle, pattern, keys)}\0${pattern}`,
  )
  // When links make several oracles one file, a locked test owns it. Otherwise the test whose oracle is no link
  // does.
  const isLink = ({ oracle, inline }: OutputSpec): boolean =>
    !inline && keys.entry(oracle) !== keys.target(oracle)
  const rank = ({ test }: Draft): number => (test.locked ? 0 : 1 + Number(test.outputs.some(isLink)))
  const byFile = recordingTestsOf(
    drafts.toSorted((a, b) => rank(a) - rank(b)),
    ({ oracle, pattern }) => `${keys.target(oracle)}\0${pattern}`,
  )
  return drafts.map((draft): TestCase => {
    const { test } = draft
    const outputs = test.outputs.map((output): OutputSpec => {
      if (output.inline) return output
      const sameName = byName(output)
      if (sameName.output !== output) return following(sameName, draft, output)
      const linked = byFile(output)
      return linked.test === test ? output : { ...output, follows: { id: linked.test.id, tag: '' } }
    })
    // Regenerating through a link to an input would overwrite the input.
    const isLinkedToInput = outputs.some((output) => isLink(output) && inputs.has(keys.target(output.oracle)))
    return { ...test, outputs, locked: test.locked || isLinkedToInput }
  })
}

function nameKey(oracle: string, pattern: string | undefined, keys: FileKeys): string {
  return pattern === undefined ? keys.entry(oracle) : keys.folder(oracle)
}

/** Finds the first of `drafts` that has an output with the same key. */
function recordingTestsOf(
  drafts: readonly Draft[],
  keyOf: (output: OutputSpec) => string,
): (output: OutputSpec) => RecordingTest {
  const recordings = new Map<string, RecordingTest>()
  for (const draft of drafts) {
    for (const output of draft.test.outputs.filter(({ inline }) => !inline)) {
      const key = keyOf(output)
      if (!recordings.has(key)) recordings.set(key, { output, ...draft })
    }
  }
  return (output) => recordings.get(keyOf(output)) as RecordingTest
}

function refuseRepeatedIds(drafts: readonly Draft[]): void {
  const ids = new Set<string>()
  for (const { candidate } of drafts) {
    if (ids.has(candidate.id)) {
      throw new UsageError(
        `${candidate.definition.where('name')}: two tests have the id "${candidate.id}". Give each suite its own name, and repeat no matrix value.`,
      )
    }
    ids.add(candidate.id)
  }
}

function following(recording: RecordingTest, { candidate, test }: Draft, output: OutputSpec): OutputSpec {
  const isSibling = recording.candidate.source === candidate.source
  const isOtherTest = recording.test !== test
  if (isOtherTest && (isSibling || (test.locked && recording.test.locked))) {
    return {
      ...output,
      follows: { id: recording.test.id, tag: fileNamePart(isSibling ? candidate.variant : test.id) },
    }
  }
  // Two spellings of one folder, such as a link to it, are shared on purpose.
  if (isOtherTest && recording.output.oracle.toLowerCase() !== output.oracle.toLowerCase()) {
    return { ...output, follows: { id: recording.test.id, tag: fileNamePart(test.id) } }
  }
  const writers = isOtherTest ? `"${recording.test.id}" and "${test.id}"` : `two outputs of "${test.id}"`
  throw new UsageError(
    `${candidate.definition.where('outputs')}: ${writers} would both write the oracle ${shownPath(output.oracle)}. ${fixFor(recording.candidate, candidate)}.`,
  )
}

function fixFor(first: Candidate, second: Candidate): string {
  if (second.definition.preset) return 'Rename one of them'
  if (first === second) return 'Give each output an oracle of its own'
  return suiteOf(first.definition) === suiteOf(second.definition)
    ? 'Put {name} or {input} in its path'
    : 'To share it, make them one suite with a "matrix", or set "locked: true" in both. Otherwise give each an oracle of its own'
}
