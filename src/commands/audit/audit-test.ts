import { existsSync } from 'node:fs'
import { relativePath } from '../../base/paths.js'
import { UsageError } from '../../base/usage-error.js'
import { withoutAllowed } from '../../base/warning.js'
import {
  type AuditContext,
  auditContent,
  type ContentAudit,
  ownWarnings,
  type PatternUse,
  wholeLinesMarked,
} from '../../compare/index.js'
import { oracleName, outputNameOf } from '../../engine/compare-outputs.js'
import { isLfsPointer, LFS_FIX } from '../../oracle/lfs-pointers.js'
import { type OraclePaths, oraclePathsAt, oraclePathsOf, recordedMembers } from '../../oracle/oracle-paths.js'
import { readExpected } from '../../oracle/store.js'
import { commandContextOf } from '../../run/command-context.js'
import type { OutputSpec, TestCase } from '../../suite/test-case.js'
import { warning } from '../../suite/warning-codes.js'
import type { OutputAudit } from './audit-result.js'

export interface AuditedOutput extends PatternUse {
  readonly audit: OutputAudit
}

type OutputAuditContext = Pick<AuditContext, 'show' | 'runsFilter' | 'signal'>

/** The audit of an oracle whose content was not read. */
const UNREAD = {
  values: { checked: 0, unchecked: 0 },
  couldBecomeZero: 0,
  rules: [],
  notes: [],
  warnings: [],
}

/** Audits each oracle of a test. `root` is the test folder. */
export async function auditOutputs(
  test: TestCase,
  root: string,
  context: OutputAuditContext,
): Promise<AuditedOutput[]> {
  const audited: AuditedOutput[] = []
  for (const spec of test.outputs) {
    const members = recordedMembers(spec)
    for (const member of members.length > 0 ? members : [undefined]) {
      context.signal?.throwIfAborted()
      const place = oraclePathsOf(spec, member)
      const others = (spec.alternatives ?? []).map(({ path }) => oraclePathsAt(spec, path))
      // An output that has only alternatives does not lack an oracle.
      const places = others.length > 0 && !existsSync(place.oracle) ? others : [place, ...others]
      for (const each of places)
        audited.push(await auditOutput(test, { spec, member, place: each }, root, context))
    }
  }
  return audited
}

async function auditOutput(
  test: TestCase,
  {
    spec,
    member,
    place,
  }: { readonly spec: OutputSpec; readonly member?: string; readonly place: OraclePaths },
  root: string,
  context: OutputAuditContext,
): Promise<AuditedOutput> {
  const names = {
    test: test.id,
    name: outputNameOf({ spec, member }),
    oracle: relativePath(root, place.oracle),
  }
  const use = { rules: spec.rules, isStderr: spec.kind === 'stderr' }
  try {
    const oracle = spec.kind === 'glob' && member === undefined ? undefined : readExpected(spec, place)
    if (oracle ? spec.inline?.lines.length === 0 : spec.optional)
      return { ...use, audit: { ...names, mustBeEmpty: true, ...UNREAD } }
    if (!oracle) return { ...use, audit: { ...names, missing: true, ...UNREAD } }
    const name = oracleName(spec, place, { cwd: root })
    if (isLfsPointer(oracle)) {
      const pointer = warning('lfs-pointer', `${name} is a Git LFS pointer; ${LFS_FIX}`)
      return { ...use, audit: { ...names, ...UNREAD, warnings: withoutAllowed([pointer], test.allow) } }
    }
    const commands = commandContextOf(test, root)
    const { unusedPatterns, ...found } = await auditContent(oracle, spec.rules, {
      ...commands,
      ...context,
      name,
    })
    const warnings = withoutAllowed(ownWarnings(found.warnings, use.isStderr), [
      ...test.allow,
      ...(spec.allow ?? []),
    ])
    return {
      ...use,
      unusedPatterns,
      audit: { ...names, ...(test.knownFailure ? withNothingChecked(found) : found), warnings },
    }
  } catch (error) {
    context.signal?.throwIfAborted()
    if (!(error instanceof UsageError)) throw error
    return { ...use, audit: { ...names, error: error.message, ...UNREAD } }
  }
}

/** A known failure may change in any way without failing the run, so none of its values counts as checked. */
function withNothingChecked(audit: ContentAudit): ContentAudit {
  const { checked, unchecked } = audit.values
  const rule = { rule: 'known-failures', matches: 1, hiddenValues: checked, hiddenLines: 0 }
  return {
    ...audit,
    values: { checked: 0, unchecked: checked + unchecked },
    couldBecomeZero: 0,
    rules: [...audit.rules, rule],
    loosest: undefined,
    marked: audit.marked && wholeLinesMarked(audit.marked),
  }
}

/** What a test lets pass apart from its comparisons. */
export function notesOnTest({
  outputs,
  exit,
  stderr,
  knownFailure,
  retries,
  requires,
  skipExit,
  isCompareOnly,
}: TestCase): string[] {
  const checksStdout = outputs.some(({ kind }) => kind === 'stdout')
  const notes = [
    knownFailure && 'a known failure may change in any way',
    outputs.length === 0 && 'no output is compared',
    outputs.length > 0 && !checksStdout && !isCompareOnly && 'stdout is not compared',
    outputs.some(({ alternatives }) => alternatives?.length) &&
      'a change from one alternative oracle to another passes',
    stderr === 'ignore' && !isCompareOnly && 'stderr is ignored',
    exit === 'any' && 'any exit status passes',
    exit === 'nonzero' && 'any exit status but 0 passes',
    requires !== undefined && 'it is skipped where "requires" fails',
    skipExit !== undefined && `exit status ${skipExit} skips it`,
    retries > 0 && 'a failure that goes away on a retry passes',
  ]
  return notes.filter((note) => note !== false)
}
