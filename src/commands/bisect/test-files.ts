import { existsSync } from 'node:fs'
import { basename, join } from 'node:path'
import { oraclePathsOf, recordedMembers } from '../../oracle/oracle-paths.js'
import { CONFIG_NAMES } from '../../suite/file-names.js'
import { inputFilesOf } from '../../suite/input-folders.js'
import type { Suite, TestCase } from '../../suite/test-case.js'

const INTERPRETER = /^(python[\d.]*|node|(ba|z)?sh|perl|ruby|Rscript|julia)$/

/** The files that say what is tested: configuration, inputs, arguments and oracles. */
export function definingFiles({ root, layout, roles }: Suite, tests: readonly TestCase[]): string[] {
  const ofTests = tests.flatMap((test) => [
    ...inputFilesOf(test, roles).filter(
      (path) => path !== test.input || path === test.stdin || !isScript(test, layout),
    ),
    ...test.outputs.flatMap(({ alternatives = [] }) => alternatives.map(({ path }) => path)),
    ...oraclesOf(test),
  ])
  const paths = new Set([...CONFIG_NAMES.map((name) => join(root, name)), ...ofTests])
  return [...paths].filter((path) => existsSync(path))
}

/** Files that tests need, but that may be the program itself: scripts, and what `copy` names. */
export function possibleProgramFiles({ layout, tests }: Suite): string[] {
  const scripts = tests.filter((test) => isScript(test, layout)).flatMap(({ input }) => input ?? [])
  return [...new Set([...scripts, ...tests.flatMap(({ copies }) => copies.map(({ from }) => from))])]
}

/** Whether the input is what runs, as in `python3 {input}`, and not what a program reads. */
function isScript({ input, isFolder, command }: TestCase, layout: Suite['layout']): boolean {
  if (isFolder) return false
  if (layout !== 'config' || input === undefined) return layout === 'tree'
  const words = command?.resolve('.').match(/'[^']*'|"[^"]*"|\S+/g) ?? []
  const [first = '', second] = words
    .filter((word) => !word.startsWith('-'))
    .map((word) => word.replace(/^['"]|['"]$/g, ''))
  return basename(INTERPRETER.test(first) ? (second ?? '') : first) === basename(input)
}

function oraclesOf({ outputs }: TestCase): string[] {
  return outputs.flatMap((spec) =>
    spec.kind === 'glob'
      ? recordedMembers(spec).map((member) => oraclePathsOf(spec, member).oracle)
      : oraclePathsOf(spec).oracle,
  )
}
