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

/** Puts all advice that is not withheld into oracle.yml, and tells whether there was any. On any doubt it changes nothing. */
export async function saveProposals(calibration: Calibration, program: string | undefined): Promise<boolean> {
  const { root, suites, before, configFile } = calibration
  const granted = suites.filter(({ withheld }) => withheld === undefined)
  const safe = granted.flatMap(({ proposals }) => proposals)
  if (safe.length === 0) return false
  const earlier = existsSync(configFile) ? readFileSync(configFile) : undefined
  // These come first, so that an override that repeats the suite's outputs has them too.
  const allowing = granted
    .flatMap(({ allowEntries }) => allowEntries)
    .reduce(withAllowEntry, configText(root))
  writeConfig(root, safe.reduce(withProposal, allowing))
  try {
    const { tests } = await loadSuite({ dir: root, program, withoutProgram: true })
    const after = new Map(tests.map((test) => [test.id, test]))
    const stray = before.find((test) => !changesOnlyAsProposed(test, after.get(test.id), safe))
    if (stray) throw new UsageError(`they would change what ${stray.id} checks in other ways too`)
    return true
  } catch (error) {
    if (earlier) writeDurably(configFile, { bytes: earlier })
    else removeFile(configFile)
    const cause = plainCause(error).replace(/\.$/, '')
    throw new UsageError(`Cannot write the rules to ${shownPath(configFile)}: ${cause}. Paste them by hand.`)
  }
}

/** An entry of `overrides` may name more tests than it was meant for, or undo an earlier one. */
function changesOnlyAsProposed(
  before: TestCase,
  after: TestCase | undefined,
  proposals: readonly RuleProposal[],
): boolean {
  const additions = proposals
    .filter(
      ({ configSuite, tests }) => configSuite.ids.has(before.id) && (tests?.includes(before.id) ?? true),
    )
    .flatMap((piece) => piece.additions)
  const isWithin = ({ name, oracle, rules }: OutputSpec, at: number): boolean => {
    const now = after?.outputs[at]
    if (now?.name !== name || now.oracle !== oracle) return false
    const widest = withAdditions(rules, additions)
    return isDeepStrictEqual(withAdditions(widest, [{ rules: now.rules, why: '' }]), widest)
  }
  return after?.outputs.length === before.outputs.length && before.outputs.every(isWithin)
}
