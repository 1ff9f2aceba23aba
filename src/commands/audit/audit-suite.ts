import * as v from 'valibot'
import { visibleLine } from '../../base/display.js'
import { validate } from '../../base/validate.js'
import { requireOptions } from '../../base/value-kind.js'
import type { GivenRules } from '../../compare/index.js'
import { inspectFolder } from '../../engine/folder-warnings.js'
import { checkOptions, type RunOptions } from '../../engine/options.js'
import { planRun, type RunPlan } from '../../engine/plan.js'
import { unusedPatternWarnings } from '../../engine/rule-warnings.js'
import { joinWarnings } from '../../report/warnings.js'
import type { SuiteAudit } from './audit-result.js'
import { type AuditedOutput, auditOutputs, notesOnTest } from './audit-test.js'

/** Which tests to audit and how, and comparison rules that override the top of oracle.yml. */
export interface AuditOptions
  extends Omit<GivenRules, 'filter'>,
    Pick<
      RunOptions,
      'dir' | 'baseDir' | 'program' | 'shell' | 'tests' | 'filter' | 'ids' | 'compare' | 'allow' | 'signal'
    > {
  /** Give each output's `marked` text. */
  readonly show?: boolean
  /** With false, warnings do not make the result `failed`. The default is true, unless oracle.yml says false. */
  readonly strict?: boolean
  /** With false, no command at all is started, and an oracle that has a `filter` is not read. */
  readonly runFilters?: boolean
}

const flag = v.optional(v.boolean('true or false'))
const OWN_OPTIONS = v.object(
  {
    show: flag,
    runFilters: flag,
    comparator: v.optional(v.never('left out, as an audit cannot see what a function checks')),
  },
  'an object',
)

/**
 * Says what a test folder would not notice, from its oracles and rules alone. It runs no test and writes nothing.
 * It rejects with a `UsageError` when the suite cannot be loaded.
 *
 * @example
 * const { outputs } = await auditSuite({ dir: 'tests', relTolerance: 1e-9 })
 * for (const { oracle, values } of outputs) console.log(oracle, values.checked, values.unchecked)
 */
export async function auditSuite(options: AuditOptions = {}): Promise<SuiteAudit> {
  return auditPlan(await planAudit(options), options)
}

export async function planAudit(options: AuditOptions, oldReports?: readonly string[]): Promise<RunPlan> {
  requireOptions(options)
  validate(OWN_OPTIONS, options, () => 'Options')
  const { show: _, runFilters: __, ...shared } = options
  return planRun({ ...checkOptions(shared), withoutProgram: true, oldReports })
}

export async function auditPlan(plan: RunPlan, options: AuditOptions): Promise<SuiteAudit> {
  const { suite, tests, dir } = plan
  const { show, runFilters, signal, strict = suite.config.strict ?? true } = options
  const found = new Map<string, AuditedOutput[]>()
  for (const test of tests) {
    found.set(test.id, await auditOutputs(test, suite.root, { show, runsFilter: runFilters, signal }))
  }
  const outputs = [...found.values()].flat().map(({ audit }) => audit)
  const general = [...plan.warnings, ...(plan.isFull ? (await inspectFolder(suite, dir)).warnings : [])]
  const warnings = joinWarnings([
    ...general.map((each) => ({ ...each, message: visibleLine(each.message) })),
    ...outputs.flatMap(({ test, warnings }) => warnings.map((each) => ({ ...each, tests: [test] }))),
    ...unusedPatternWarnings(suite, found),
  ])
  const fails = (strict && warnings.length > 0) || outputs.some(({ error }) => error !== undefined)
  const audit: SuiteAudit = {
    version: 1,
    result: fails ? 'failed' : 'passed',
    dir,
    outputs,
    tests: tests.map((test) => ({ id: test.id, notes: notesOnTest(test) })),
    warnings,
  }
  // The round trip drops undefined keys, so that the library returns exactly what --json writes.
  return JSON.parse(JSON.stringify(audit))
}
