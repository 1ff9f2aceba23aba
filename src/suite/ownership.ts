import { join, resolve } from 'node:path'
import { realPath, shownPath } from '../base/paths.js'
import { UsageError } from '../base/usage-error.js'
import type { Candidate } from './candidates.js'
import { CONFIG_NAMES, fileNamePart, forThisPlatform } from './file-names.js'
import { indexOracles, pathKey } from './oracle-index.js'
import type { OutputSpec, TestCase } from './test-case.js'

interface Draft {
  readonly candidate: Candidate
  readonly test: TestCase
}

/** Gives each oracle one test that records it, and refuses a suite in which a write could lose something. */
export function settleOwnership(drafts: readonly Draft[], root: string): TestCase[] {
  refuseRepeatedIds(drafts)
  const recorders = new Map<string, Draft>()
  const tests = drafts.map((draft): TestCase => {
    const outputs = draft.test.outputs.map((output) => {
      const key = `${pathKey(output.oracle)}\0${output.pattern ?? ''}`
      const recorder = recorders.get(key)
      if (recorder) return following(recorder, draft, output)
      recorders.set(key, draft)
      return output
    })
    return { ...draft.test, outputs }
  })
  refuseOverlaps(tests, root)
  return tests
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

function following(recorder: Draft, { candidate, test }: Draft, output: OutputSpec): OutputSpec {
  const isSibling = recorder.candidate.seed === candidate.seed
  if (recorder.test !== test && (isSibling || (test.locked && recorder.test.locked))) {
    return {
      ...output,
      follows: { id: recorder.test.id, tag: fileNamePart(isSibling ? candidate.variant : test.id) },
    }
  }
  const writers =
    recorder.test === test ? `two outputs of "${test.id}"` : `"${recorder.test.id}" and "${test.id}"`
  const mend = candidate.definition.preset ? 'Rename one of them' : 'Put {name} or {input} in its path'
  throw new UsageError(
    `${candidate.definition.where('outputs')}: ${writers} would both write the oracle ${shownPath(output.oracle)}. ${mend}.`,
  )
}

function refuseOverlaps(tests: readonly TestCase[], root: string): void {
  const claimOn = indexOracles(tests)
  const globClaimOn = indexOracles(
    tests.map(({ id, outputs }) => ({ id, outputs: outputs.filter(({ kind }) => kind === 'glob') })),
  )
  const refuse = (path: string, id: string, role: string): never => {
    throw new UsageError(
      `${shownPath(path)} is both an oracle of "${id}" and ${role}. Give the oracle another path.`,
    )
  }
  for (const path of CONFIG_NAMES.map((name) => join(root, name))) {
    const claim = claimOn(path)
    if (claim) refuse(path, claim.owner.id, 'the place of the configuration')
  }
  for (const test of tests) {
    for (const path of [test.stdin, test.argsFile]) {
      if (path !== undefined && claimOn(path)?.owner === test) refuse(path, test.id, 'its input')
    }
    for (const output of test.outputs) {
      const folder = output.kind === 'glob' ? undefined : globClaimOn(output.oracle)
      if (folder) refuse(output.oracle, test.id, `a file of the glob of "${folder.owner.id}"`)
      const twin = output.kind === 'glob' ? undefined : claimOn(forThisPlatform(output.oracle))
      if (twin?.output.oracle === forThisPlatform(output.oracle)) {
        refuse(twin.output.oracle, twin.owner.id, `the ${process.platform} oracle of "${test.id}"`)
      }
      if (!test.command && realPath(resolve(root, output.name)) === realPath(output.oracle)) {
        refuse(output.oracle, test.id, 'the output compared with it, which could never differ')
      }
    }
  }
}
