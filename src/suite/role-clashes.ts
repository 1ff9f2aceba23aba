import { join, resolve } from 'node:path'
import { shownPath } from '../base/paths.js'
import { UsageError } from '../base/usage-error.js'
import { CONFIG_NAMES, forThisPlatform } from './file-names.js'
import { describeRole, type FileRoles, inputsOf } from './file-roles.js'
import type { OutputSpec, TestCase } from './test-case.js'

/** Refuses a suite in which one file has two roles, so that a write for one would destroy the other. */
export function refuseRoleClashes(tests: readonly TestCase[], roles: FileRoles, root: string): void {
  for (const path of CONFIG_NAMES.map((name) => join(root, name))) {
    const oracle = roles.oracleAt(path)
    if (oracle) refuseOracle(path, oracle.test.id, 'the place of the configuration')
  }
  for (const test of tests) {
    for (const path of inputsOf(test)) checkInput(path, test, roles)
    for (const output of test.outputs) {
      if (output.kind !== 'glob' && !output.inline) checkOracle(output, test, roles)
      if (test.isCompareOnly) checkResult(resolve(root, output.name), output, test, roles)
    }
  }
}

function checkInput(path: string, test: TestCase, roles: FileRoles): void {
  refuseFailureFile(path, `an input of "${test.id}"`, roles)
  // An oracle may be a link to the input, to say that the output repeats it. Such a test is locked.
  const isOwnOracle = roles
    .of(path)
    .some((role) => role.kind === 'oracle' && role.test === test && !isLinkTo(role.output, path, roles))
  if (isOwnOracle) refuseOracle(path, test.id, 'its input')
}

function isLinkTo({ oracle, kind }: OutputSpec, input: string, { keys }: FileRoles): boolean {
  return (
    kind !== 'glob' && keys.entry(oracle) !== keys.entry(input) && keys.target(oracle) === keys.target(input)
  )
}

function checkOracle(output: OutputSpec, test: TestCase, roles: FileRoles): void {
  const { oracle } = output
  refuseFailureFile(oracle, `an oracle of "${test.id}"`, roles)
  const glob = roles.of(oracle).find((role) => role.kind === 'oracle' && role.output.kind === 'glob')
  if (glob) refuseOracle(oracle, test.id, `a file of the glob of "${glob.test?.id}"`)
  const own = forThisPlatform(oracle)
  const sameFile = roles.oracleAt(own)
  if (
    sameFile &&
    sameFile.output.oracle !== oracle &&
    roles.keys.entry(sameFile.output.oracle) === roles.keys.entry(own)
  ) {
    refuseOracle(own, sameFile.test.id, `the ${process.platform} oracle of "${test.id}"`)
  }
}

function checkResult(path: string, output: OutputSpec, test: TestCase, roles: FileRoles): void {
  refuseFailureFile(path, `a result of "${test.id}"`, roles)
  if (roles.keys.target(path) === roles.keys.target(output.oracle)) {
    refuseOracle(output.oracle, test.id, 'the output compared with it, which could never differ')
  }
}

function refuseFailureFile(path: string, role: string, roles: FileRoles): void {
  const other = [...roles.of(path), ...roles.of(roles.keys.target(path))].find(
    ({ kind }) => kind === 'failure-file',
  )
  if (!other) return
  throw new UsageError(
    `${shownPath(path)} is both ${role} and ${describeRole(other)}, which each run replaces. Give it another name.`,
  )
}

function refuseOracle(path: string, id: string, role: string): never {
  throw new UsageError(
    `${shownPath(path)} is both an oracle of "${id}" and ${role}. Give the oracle another path.`,
  )
}
