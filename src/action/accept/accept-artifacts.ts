import { realpathSync } from 'node:fs'
import { resolve } from 'node:path'
import { isInside, realPath, relativePath, shownPath } from '../../base/paths.js'
import { type Acceptance, accept } from '../../engine/accept.js'
import { disputedOracle } from '../../report/acceptable.js'
import { changedOracle } from '../../report/oracle-changes.js'
import type { OutputResult, Report } from '../../report/report.js'
import type { OracleChange } from '../../report/workflow-result.js'
import type { ShownArtifact } from './shown-artifacts.js'

/** Files in these folders are run by git or by GitHub. Case is ignored, as some file systems ignore it. */
const RUNNABLE = /(^|\/)\.git(\/|$)|^\.github\/(workflows|actions)\//i

/** Running the tests again would not help, as they would run on the same merge. */
const MERGE_FIRST = 'the tests ran on a merge with the base branch, so merge that into this branch first'

interface AcceptedOutputs {
  /** Their paths start at the working folder. */
  readonly changes: readonly OracleChange[]
  /** The artifacts from which the changes came. */
  readonly used: readonly ShownArtifact[]
  readonly refusals: readonly string[]
  readonly warnings: readonly string[]
}

/** What else decides whether an output is accepted, beside the branch and the artifacts. */
interface BaseAndOtherLegs {
  readonly otherLegs: readonly Report[]
  /** The files that differ between the branch and its merge with the base, from the top of the repository. */
  readonly changedOnBase: readonly string[]
}

/** Writes the outputs over their oracles in the checkout at `root`, by the rules of `accept`. It runs nothing. */
export async function acceptArtifacts(
  root: string,
  artifacts: readonly ShownArtifact[],
  { otherLegs, changedOnBase }: BaseAndOtherLegs,
): Promise<AcceptedOutputs> {
  for (const artifact of artifacts) refuseStrayPaths(realpathSync(root), artifact)
  const disputed = disputedOracle([...artifacts.map(({ report }) => report), ...otherLegs])
  if (disputed !== undefined) {
    throw new Error(
      `The jobs disagree on ${disputed}. Accept the output of one of them with the commands in the comment, or set a tolerance that covers them all.`,
    )
  }
  const changes: OracleChange[] = []
  const used = new Set<ShownArtifact>()
  const [refusals, warnings] = [new Set<string>(), new Set<string>()]
  for (const artifact of artifacts) {
    const dir = resolve(root, artifact.report.dir)
    const outputs = new Map(
      outputsOf(artifact).map((output) => [shownPath(resolve(dir, output.oracle)), output]),
    )
    const outdated = testsWithInputsIn(changedOnBase, root, artifact.report)
    for (const { id, oracle = '', outcome, remarks } of await accept({
      dir,
      from: artifact.zip,
      fixWhenOutdated: MERGE_FIRST,
    })) {
      if (outcome === 'refused') refusals.add([id, ...remarks].join(': '))
      // Another leg gave the same output.
      if (outcome === 'skipped' && changes.some(({ path }) => path === oracle)) used.add(artifact)
      if (outcome === 'refused' || outcome === 'skipped') continue
      // The branch's suite may be older than the one that ran. A file that is left out here is not committed.
      if (outputs.get(oracle)?.locked) {
        refusals.add(`${id}: the base branch has locked ${oracle}`)
        continue
      }
      if (outdated.has(id)) {
        refusals.add(`${id}: the base branch has changed its input; ${MERGE_FIRST}`)
        continue
      }
      changes.push(changeOf(oracle, outcome, outputs.get(oracle)))
      used.add(artifact)
      for (const remark of remarks) warnings.add(remark)
    }
  }
  return { changes, used: [...used], refusals: [...refusals], warnings: [...warnings] }
}

/**
 * The ids of the tests that did not pass and whose input is among `paths`, or is a folder that holds one of them.
 */
function testsWithInputsIn(paths: readonly string[], root: string, { dir, tests }: Report): Set<string> {
  const isAmong = (input: string | undefined): boolean =>
    input !== undefined && paths.some((path) => isInside(resolve(root, dir, input), resolve(root, path)))
  const notPassed = tests.filter(({ status }) => status !== 'passed')
  return new Set(notPassed.filter(({ input, stdin }) => isAmong(input) || isAmong(stdin)).map(({ id }) => id))
}

function outputsOf({ report }: ShownArtifact): OutputResult[] {
  return report.tests.flatMap(({ outputs }) => outputs).filter(({ status }) => status !== 'passed')
}

/** The pull request's oracle.yml may name any file as an oracle, and a link may lead anywhere. */
function refuseStrayPaths(root: string, artifact: ShownArtifact): void {
  const dir = resolve(root, artifact.report.dir)
  const written = outputsOf(artifact).flatMap(({ oracle }) => [oracle, `${oracle}.bkp`])
  for (const path of ['.', ...written].map((each) => resolve(dir, each))) {
    const real = realPath(path)
    if (!isInside(root, real) || RUNNABLE.test(relativePath(root, real))) {
      throw new Error(
        `${relativePath(root, path)} leads outside the repository, or into the files of git or the workflows. Keep the oracles with the tests.`,
      )
    }
  }
}

function changeOf(
  path: string,
  outcome: Acceptance['outcome'],
  output: OutputResult | undefined,
): OracleChange {
  if (outcome === 'deleted') return { path, kind: 'deleted' }
  return output?.oracleSha256 === undefined ? { path, kind: 'added' } : changedOracle(path, output.comparison)
}
