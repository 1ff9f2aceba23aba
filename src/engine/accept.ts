import { resolve } from 'node:path'
import { shownPath } from '../base/paths.js'
import { plainCause } from '../base/system-error.js'
import { UsageError } from '../base/usage-error.js'
import { artifactPath } from '../oracle/artifact-layout.js'
import { inLocalLineEnds } from '../oracle/line-ends.js'
import { remarksOnNewOracle } from '../oracle/new-oracle-remarks.js'
import { oraclePathsAt } from '../oracle/oracle-paths.js'
import {
  INLINE_REFUSAL,
  mayBeRemoved,
  type PendingChange,
  PendingChanges,
  type PendingOptions,
} from '../oracle/pending-changes.js'
import { withRunLock } from '../oracle/run-lock.js'
import { sha256 } from '../oracle/store.js'
import type { OutputResult } from '../report/report.js'
import { writesOracle } from '../report/verdict.js'
import { loadSuite } from '../suite/load-suite.js'
import { selectTests } from '../suite/select-tests.js'
import type { Suite, TestCase } from '../suite/test-case.js'
import { type DownloadedArtifact, openArtifacts } from './artifact.js'

const CHECK_OUT_THAT_RUN = 'check out the commit of that run, and name its test folder'

export interface AcceptOptions extends PendingOptions {
  readonly dir?: string
  readonly baseDir?: string
  /** A downloaded artifact. Without one, the local .bad files are accepted. */
  readonly from?: string
}

/** What became of one output. */
export interface Acceptance {
  readonly id: string
  readonly oracle?: string
  readonly outcome: 'accepted' | 'deleted' | 'refused' | 'skipped'
  readonly remarks: readonly string[]
}

/** A change that may be accepted, or the result for an output that has already been refused or skipped. */
type Offer = PendingChange | Acceptance

/** Makes the outputs of failed tests their oracles, and says what became of each. */
export async function accept(options: AcceptOptions): Promise<Acceptance[]> {
  const { dir, baseDir, filter = [], from, fixWhenOutdated } = options
  const suite = await loadSuite({ dir, baseDir, withoutProgram: true })
  const tests = selectTests(suite.tests, { filter })
  return withRunLock(suite.root, tests, {}, async () => {
    const pending = new PendingChanges(suite, options)
    if (from === undefined) return acceptAll(pending.of(tests), pending)
    const local = { suite, pending, fixWhenOutdated }
    const offers = openArtifacts(from).flatMap((artifact) =>
      offersIn(artifact, local, tests, filter.length > 0),
    )
    return acceptAll(withoutRepeats(offers, from), pending)
  })
}

/** The suite in this checkout, which may differ from the one that made an artifact. */
interface LocalSuite extends Pick<PendingOptions, 'fixWhenOutdated'> {
  readonly suite: Suite
  readonly pending: PendingChanges
}

async function acceptAll(offers: readonly Offer[], pending: PendingChanges): Promise<Acceptance[]> {
  const acceptances: Acceptance[] = []
  for (const offer of offers)
    acceptances.push('outcome' in offer ? offer : await acceptChange(offer, pending))
  return acceptances
}

async function acceptChange(change: PendingChange, pending: PendingChanges): Promise<Acceptance> {
  const { test, spec, paths, output, objection } = change
  const subject = { id: test.id, oracle: shownPath(paths.oracle) }
  if (objection) return { ...subject, outcome: objection.kind, remarks: [objection.reason] }
  try {
    const remarks = output ? await remarksOnNewOracle(subject.oracle, output, spec.rules) : []
    remarks.push(...pending.accept(change))
    return { ...subject, outcome: output ? 'accepted' : 'deleted', remarks }
  } catch (error) {
    return refusal(test.id, plainCause(error))
  }
}

/** An artifact is trusted only for the bytes of its outputs. The local suite says which paths are oracles. */
function offersIn(
  artifact: DownloadedArtifact,
  local: LocalSuite,
  chosen: readonly TestCase[],
  isFiltered: boolean,
): Offer[] {
  const tests = new Map(chosen.map((test) => [test.id, test]))
  return artifact.report.tests.flatMap(({ id, status, error, cause, outputs }): Offer[] => {
    const test = tests.get(id)
    if (status === 'passed' || status === 'skipped' || (!test && isFiltered)) return []
    if (!test)
      return [
        refusal(
          id,
          `${shownPath(local.suite.root)} has no such test; ${local.fixWhenOutdated ?? CHECK_OUT_THAT_RUN}`,
        ),
      ]
    if (status === 'known-failure')
      return [{ id, outcome: 'skipped', remarks: ['the test is a known failure'] }]
    if (status === 'error' || error)
      return [refusal(id, `the test ended in an error (${cause}); fix that first`)]
    return outputs
      .filter((output) => output.status !== 'passed')
      .map((output) => offerOf(artifact, local, test, output))
  })
}

function offerOf(
  { report, file }: DownloadedArtifact,
  { suite, pending }: LocalSuite,
  test: TestCase,
  result: OutputResult,
): Offer {
  const oracle = resolve(suite.root, result.oracle)
  if (test.outputs.some(({ inline }) => inline) && oracle === test.input)
    return refusal(test.id, INLINE_REFUSAL)
  const spec = suite.roles
    .of(oracle)
    .flatMap((role) => (role.kind === 'oracle' && role.test.id === test.id ? role.output : []))[0]
  if (!spec || (result.removed && !mayBeRemoved(spec))) {
    return refusal(test.id, `${result.oracle} is not one of its oracles in this project`)
  }
  const source = writesOracle(result) ? result.oracle : result.bad
  const output = result.removed || source === undefined ? undefined : file(artifactPath(report.dir, source))
  if (!result.removed && !output) {
    return refusal(test.id, `its output for ${result.oracle} is not in the artifact; regenerate it instead`)
  }
  if (output && sha256(output) !== result.outputSha256) {
    return refusal(
      test.id,
      `the artifact's copy of ${source} is not what the test wrote (it was cut, edited or redacted)`,
    )
  }
  const local = inLocalLineEnds(spec, oracle, { output, oracleSha256: result.oracleSha256 })
  const provenance = { wasInError: result.status === 'error', oracleSha256: local.oracleSha256 }
  return pending.examine({ test, spec, paths: oraclePathsAt(spec, oracle), output: local.output }, provenance)
}

function refusal(id: string, reason: string): Acceptance {
  return { id, outcome: 'refused', remarks: [reason] }
}

/** Several legs of a matrix may offer the same oracle. It is taken once, and only if they all agree. */
function withoutRepeats(offers: readonly Offer[], from: string): Offer[] {
  const digests = new Map<string, string>()
  return offers.filter((offer) => {
    if ('outcome' in offer || offer.objection) return true
    const { oracle } = offer.paths
    const [earlier, digest] = [digests.get(oracle), offer.output ? sha256(offer.output) : '']
    if (earlier !== undefined && earlier !== digest) {
      throw new UsageError(
        `The artifacts in ${from} disagree on ${shownPath(oracle)}. Accept from one of them.`,
      )
    }
    digests.set(oracle, digest)
    return earlier === undefined
  })
}
