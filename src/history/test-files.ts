import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { placeOf, recordedMembers } from '../oracle/places.js'
import { CONFIG_NAMES } from '../suite/file-names.js'
import type { Suite, TestCase } from '../suite/test-case.js'

/** The files that say what is tested: configuration, inputs, arguments and oracles. */
export function definingFiles({ root, layout }: Suite, tests: readonly TestCase[]): string[] {
  const ofTests = tests.flatMap((test) => [
    layout === 'tree' ? undefined : test.input,
    test.stdin,
    test.argsFile,
    ...oraclesOf(test),
  ])
  const paths = new Set([...CONFIG_NAMES.map((name) => join(root, name)), ...ofTests])
  return [...paths].filter((path) => path !== undefined).filter((path) => existsSync(path))
}

/** Files that tests need, but that may be the program itself: a tree's scripts, and what `copy` names. */
export function possibleProgramFiles({ layout, tests }: Suite): string[] {
  const scripts = layout === 'tree' ? tests.flatMap(({ input }) => input ?? []) : []
  return [...new Set([...scripts, ...tests.flatMap(({ copies }) => copies.map(({ from }) => from))])]
}

function oraclesOf({ outputs }: TestCase): string[] {
  return outputs.flatMap((spec) =>
    spec.kind === 'glob'
      ? recordedMembers(spec).map((member) => placeOf(spec, member).oracle)
      : placeOf(spec).oracle,
  )
}
