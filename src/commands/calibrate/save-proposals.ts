import { existsSync, readFileSync } from 'node:fs'
import { isDeepStrictEqual } from 'node:util'
import { shownPath } from '../../base/paths.js'
import { plainCause } from '../../base/system-error.js'
import { UsageError } from '../../base/usage-error.js'
import { removeFile, writeDurably } from '../../oracle/atomic-write.js'
import { loadSuite } from '../../suite/load-suite.js'
import type { OutputSpec, TestCase } from '../../suite/test-case.js'
import { configText, writeConfig } from '../config-editing/config-file.js'
import { withAdditions } from './additions.js'
import { withAllowEntry } from './allowed-warnings.js'
import type { Calibration } from './calibrate.js'
import type { RuleProposal } from './propose-rules.js'
import { withProposal } from './rules-as-yaml.js'

/**
 * Writes every proposal that is not withheld into oracle.yml, and returns whether there was any. If the edited
 * file would change a test in any other way, the old file is restored.
 */
export async function saveProposals(calibration: Calibration, program: string | undefined): Promise<boolean> {
  const { root, suites, before, configFile } = calibration
  const approved = suites.filter(({ withheld }) => withheld === undefined)
  const safe = approved.flatMap(({ proposals }) => proposals)
  if (safe.length === 0) return false
  const earlier = existsSync(configFile) ? readFileSync(configFile) : undefined
  // The `allow` entries are written first, so that an override that copies the suite's outputs copies them too.
  const allowing = approved
    .flatMap(({ allowEntries }) => allowEntries)
    .reduce(withAllowEntry, configText(root))
  writeConfig(root, safe.reduce(withProposal, allowing))
  try {
    const { tests } = await loadSuite({ dir: root, program, withoutProgram: true })
    const after = new Map(tests.map((test) => [test.id, test]))
    const changedOtherwise = before.find((test) => !changesOnlyAsProposed(test, after.get(test.id), safe))
    if (changedOtherwise)
      throw new UsageError(`they would change what ${changedOtherwise.id} checks in other ways too`)
    return true
  } catch (error) {
    if (earlier) writeDurably(configFile, { bytes: earlier })
    else removeFile(configFile)
    const cause = plainCause(error).replace(/\.$/, '')
    throw new UsageError(`Cannot write the rules to ${shownPath(configFile)}: ${cause}. Paste them by hand.`)
  }
}

/** This is checked because a new entry of `overrides` may match more tests than was meant, or undo an earlier entry. */
function changesOnlyAsProposed(
  before: TestCase,
  after: TestCase | undefined,
  proposals: readonly RuleProposal[],
): boolean {
  const additions = proposals
    .filter(
      ({ configSuite, tests }) => configSuite.ids.has(before.id) && (tests?.includes(before.id) ?? true),
    )
    .flatMap((proposal) => proposal.additions)
  const isWithin = ({ name, oracle, rules }: OutputSpec, at: number): boolean => {
    const now = after?.outputs[at]
    if (now?.name !== name || now.oracle !== oracle) return false
    const widest = withAdditions(rules, additions)
    return isDeepStrictEqual(withAdditions(widest, [{ rules: now.rules, why: '' }]), widest)
  }
  return after?.outputs.length === before.outputs.length && before.outputs.every(isWithin)
}
