import { lstatSync } from 'node:fs'
import type { Content } from '../base/content.js'
import { visibleLine } from '../base/display.js'
import { checkoutAround, isInside, realPath } from '../base/paths.js'
import type { OutputSpec, Suite, TestCase } from '../suite/test-case.js'
import { clearPlace, readStamp } from './failure-files.js'
import { type Place, placesWithFailures } from './places.js'
import { readOracle, saveOracle, sha256 } from './store.js'

/** An output that could become its oracle. */
export interface Change {
  readonly test: TestCase
  readonly spec: OutputSpec
  readonly place: Place
  /** Absent when the program no longer writes this file, so that accepting deletes the oracle. */
  readonly output?: Content
  /** Why it must not be accepted. */
  readonly objection?: Objection
}

export interface Objection {
  /** A `refused` change fails `accept`; a `skipped` one has nothing to accept. */
  readonly kind: 'refused' | 'skipped'
  readonly reason: string
}

/** What is known of the run that made an output. */
interface Provenance {
  readonly wasInError: boolean
  readonly oracleSha256?: string
}

/** The changes that the last run of each test left as failure files. */
export function pendingChanges({ root, tests }: Pick<Suite, 'root' | 'tests'>): Change[] {
  return tests.flatMap((test) =>
    test.outputs.flatMap((spec) =>
      placesWithFailures(spec).flatMap((place): Change[] => {
        const stamp = readStamp(place)
        const hasBad = lstatSync(place.bad, { throwIfNoEntry: false })?.isFile() === true
        if (stamp && stamp.test !== visibleLine(test.id)) return []
        if (!hasBad && !(stamp?.hasOutput === false && spec.kind === 'glob')) return []
        const change = { test, spec, place, output: hasBad ? { path: place.bad } : undefined }
        return [examined(change, { wasInError: !stamp, oracleSha256: stamp?.oracleSha256 }, root)]
      }),
    ),
  )
}

/** The change with its objection, if there is one. */
export function examined(change: Change, provenance: Provenance, root: string): Change {
  return { ...change, objection: objectionTo(change, provenance, root) }
}

function objectionTo(
  { test, spec, place, output }: Change,
  provenance: Provenance,
  root: string,
): Objection | undefined {
  const refused = (reason: string): Objection => ({ kind: 'refused', reason })
  const skipped = (reason: string): Objection => ({ kind: 'skipped', reason })
  if (test.knownFailure) return skipped('the test is a known failure; take it off that list first')
  if (provenance.wasInError)
    return refused('the test ended in an error, so its output may be partial; mend that and run it again')
  if (test.locked) return refused('the oracle is locked; edit it by hand if it is wrong')
  if (spec.follows) return skipped(`${spec.follows.id} records this oracle, and this test must match it`)
  if (!isInside(projectOf(root), realPath(place.oracle)))
    return refused('it lies outside the project; use --regen if that is meant')
  const oracle = readOracle(place.oracle)
  const now = oracle && sha256(oracle)
  if (now === provenance.oracleSha256) return undefined
  return now === (output && sha256(output))
    ? skipped('it is already accepted')
    : refused('the oracle has changed since that run; run the test again')
}

/** The repository that holds the tests; without one, the working folder or the test folder. */
export function projectOf(root: string): string {
  const [real, here] = [realPath(root), realPath(process.cwd())]
  return checkoutAround(real) ?? (isInside(here, real) ? here : real)
}

/** Makes the output the oracle, and removes its failure files. */
export function acceptChange({ test, place, output, objection }: Change): void {
  if (objection) throw new Error(`Cannot accept ${place.oracle}: ${objection.reason}`)
  saveOracle(place.oracle, output, test.backup)
  clearPlace(place)
}

/** Throws the output away. The oracle stays. */
export function rejectChange({ place }: Change): void {
  clearPlace(place)
}
