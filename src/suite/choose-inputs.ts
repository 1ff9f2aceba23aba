import { existsSync } from 'node:fs'
import { extname } from 'node:path'
import { shownPath } from '../base/paths.js'
import { UsageError } from '../base/usage-error.js'
import { type Warning, withoutAllowed } from '../base/warning.js'
import type { Candidate } from './candidates.js'
import { suiteOf } from './definition.js'
import { isStamped } from './failure-stamp.js'
import type { FileKeys } from './file-keys.js'
import { hasFailureEnding } from './file-names.js'
import { describeRole, type FileRole, FileRoles } from './file-roles.js'
import { foldersOfOracles, holdsOtherFiles } from './input-folders.js'
import { warning } from './warning-codes.js'

interface ChosenInputs {
  /** The candidates that are tests, or that `exclude` sets aside. */
  readonly chosen: readonly Candidate[]
  /** Files that an input glob matched, and that may have been meant as tests. */
  readonly leftOut: readonly string[]
  readonly warnings: readonly Warning[]
}

/**
 * Says which candidates are inputs. A wide glob such as `cases/*` also finds oracles, failure files and reports,
 * which are left out silently. Any other file that is left out gets a warning.
 */
export function chooseInputs(
  candidates: readonly Candidate[],
  root: string,
  keys: FileKeys,
  oldReports: readonly string[],
): ChosenInputs {
  const reports = new Set(oldReports.map((path) => keys.entry(path)))
  const possible = candidates.filter(({ input }) => input === undefined || !reports.has(keys.entry(input)))
  const possibleRoles = new FileRoles(root, possible, keys)
  const notTests = foldersOfOracles(possible, root)
  const chosen = possible.filter((candidate) =>
    candidate.isFolder ? !notTests.has(candidate) : isInput(candidate, possibleRoles),
  )
  if (chosen.length === possible.length) return { chosen, leftOut: [], warnings: [] }

  const [kept, roles] = [new Set(chosen), new FileRoles(root, chosen, keys)]
  const doubtful = possible
    .filter((candidate) => !kept.has(candidate) && !candidate.isExcluded)
    .flatMap((candidate) => {
      const reason = whyLeftOut(candidate, candidate.input ?? root, roles)
      return reason === undefined ? [] : [{ candidate, reason }]
    })
  return {
    chosen,
    leftOut: doubtful.flatMap(({ candidate }) => candidate.input ?? []),
    warnings: doubtful.flatMap(({ candidate: { input = root, definition }, reason }) =>
      withoutAllowed(
        [warning('test-left-out', `${shownPath(input)} matches "inputs" but is not run, as ${reason}`)],
        definition.settings.allow,
      ),
    ),
  }
}

function isInput(candidate: Candidate, possibleRoles: FileRoles): boolean {
  const { input, source, outputs } = candidate
  if (input === undefined) return true
  const roles = possibleRoles.of(input)
  const oracle = roles.find((role) => role.kind === 'oracle' && !isLinkedOracle(role, input, possibleRoles))
  if (oracle && source.isNamed && oracle.test === candidate && !candidate.isExcluded) {
    throw new UsageError(
      `${candidate.definition.where('outputs')}: ${shownPath(input)} is both an input and its own oracle. Give the oracle another path, such as "{input}.out".`,
    )
  }
  if (
    oracle ||
    isAlternative(candidate, input, possibleRoles) ||
    (!source.isNamed && isExitFile(input, possibleRoles))
  )
    return false
  if (!hasFailureEnding(input) || source.isNamed || source.globs === undefined) return true
  if (isStamped(input)) return false
  // A file with an oracle of its own is a test. If it is also another test's failure file, the suite is refused
  // later.
  if (outputs.some(({ oracle: path, kind, inline }) => kind !== 'glob' && !inline && existsSync(path)))
    return true
  const isAskedFor = source.globs.some((glob) => extname(glob) === extname(input))
  return isAskedFor && !roles.some(({ kind }) => kind === 'failure-file')
}

/**
 * A glob of `alternatives` may match inputs too, so a file is an alternative only if it has the oracle's
 * extension.
 */
function isAlternative({ source, outputs }: Candidate, input: string, possibleRoles: FileRoles): boolean {
  const isNamedLikeOracle = possibleRoles
    .alternativesAt(input)
    .some(({ test, output }) => test.input !== input && extname(output.oracle) === extname(input))
  return (
    isNamedLikeOracle &&
    !source.isNamed &&
    !outputs.some(({ oracle }) => oracle !== input && existsSync(oracle))
  )
}

function isExitFile(path: string, roles: FileRoles): boolean {
  return roles.of(path).some(({ test }) => test?.exitFile === path && test.input !== path)
}

/** Whether an oracle is only a link to this input, which then stays an input. */
function isLinkedOracle(role: FileRole, input: string, { keys }: FileRoles): boolean {
  if (role.kind !== 'oracle' || role.output.kind === 'glob') return false
  const { oracle } = role.output
  return keys.entry(oracle) !== keys.entry(input) && keys.target(oracle) === keys.entry(input)
}

/**
 * Why a file was left out, with the fix. It gives nothing for a file that plainly belongs to a test of this suite.
 */
function whyLeftOut(
  { definition, outputs, isFolder }: Candidate,
  input: string,
  roles: FileRoles,
): string | undefined {
  if (isFolder) {
    const reason =
      'it holds the oracles or failure files of other tests. Name it in "inputs", or add it to "exclude"'
    return holdsOtherFiles(input, roles) ? reason : undefined
  }
  const alternative = roles.of(input).find(({ kind }) => kind === 'alternative')
  if (alternative) {
    const reason = `it is ${describeRole(alternative)}. Name it in "inputs", or add it to "exclude"`
    return extname(alternative.test?.input ?? '') === extname(input) ? reason : undefined
  }
  const ownRoles = roles.of(input).filter(({ kind }) => kind === 'oracle' || kind === 'failure-file')
  if (isStamped(input) || isExitFile(input, roles) || ownRoles.some(({ kind }) => kind === 'failure-file'))
    return undefined
  const [oracle] = ownRoles
  if (!oracle?.test) {
    if (!hasFailureEnding(input)) {
      const isOwn = outputs.some((output) => roles.keys.entry(output.oracle) === roles.keys.entry(input))
      return `it ${isOwn ? 'would be its own oracle' : 'is named like an oracle'}. Delete it if its test is gone, give the oracles another path, or add it to "exclude"`
    }
    return `it is named like a failure file. Delete it, name it in "inputs", or add it to "exclude"`
  }
  const isOfSuite = (test: unknown): boolean =>
    suiteOf((test as Candidate).definition) === suiteOf(definition)
  const ownersInput = oracle.test.input
  const isBesideItsInput =
    isOfSuite(oracle.test) ||
    (ownersInput !== undefined &&
      roles.of(ownersInput).some(({ kind, test }) => kind === 'input' && isOfSuite(test)))
  if (isBesideItsInput) return undefined
  return `it is ${describeRole(oracle)}. To test it, use "stdin" or name it in the command; otherwise add it to "exclude"`
}
