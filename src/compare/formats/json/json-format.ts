import { UsageError } from '../../../base/usage-error.js'
import type { CompareJob } from '../../compare-job.js'
import { type Outcome, passed } from '../../outcome.js'
import { comparesNumbers, hasFields, hasNumberRules, usesUpToSign } from '../../rules/rule-queries.js'
import type { Rules } from '../../rules/rules.js'
import type { Format } from '../format.js'
import { auditRawLines } from '../text/audit-raw-lines.js'
import { checkKeepsLines, compareEndedSections } from '../text/kept-lines.js'
import { textFormat } from '../text/text-format.js'
import { auditJson } from './audit-json.js'
import { JsonComparer } from './json-comparer.js'
import { type JsonIndex, ROOT } from './json-index.js'
import { JsonPairs } from './json-pairs.js'
import { JsonScope } from './json-scope.js'
import { readJson, readJsonOracle } from './read-json.js'

export const jsonFormat: Format = {
  compare(job): Promise<Outcome> {
    checkKeepsLines(job)
    return compareEndedSections(job, compareJson)
  },
  async measure(job): ReturnType<Format['measure']> {
    const [expected, actual] = [await usableOracle(job), await readJson(job.actual, job)]
    if (typeof expected === 'string' || typeof actual === 'string') return undefined
    const { measureJson } = await import('./json-statistics.js')
    const { statistics, counts } = measureJson(new JsonPairs(comparerOf(expected, actual, job.rules)))
    return counts.changed + counts.missing + counts.extra === 0 ? statistics : undefined
  },
  async audit(job, audit): Promise<void> {
    checkKeepsLines(job)
    const oracle = await usableOracle(job)
    if (typeof oracle === 'string') return plainFormat(job.rules).audit(job, audit)
    const hiddenLines = await auditRawLines(job, 'json', audit)
    return auditJson(oracle, job.rules, audit, hiddenLines)
  },
}

/**
 * Returns the parsed oracle, or a text that says what is wrong with it. Throws a UsageError if the rules cannot
 * apply.
 */
async function usableOracle(job: CompareJob): Promise<JsonIndex | string> {
  const oracle = await readJsonOracle(job)
  if (typeof oracle === 'string' && hasFields(job.rules)) {
    throw new UsageError(
      `"fields" cannot apply, as the oracle is not valid JSON: ${oracle}. Correct the oracle.`,
    )
  }
  if (typeof oracle !== 'string' && job.rules.sections?.some(hasNumberRules)) {
    throw new UsageError(
      '"sections" gives tolerances to lines, and JSON is not read by line. Use "fields" with a JSON Pointer.',
    )
  }
  return oracle
}

function comparerOf(expected: JsonIndex, actual: JsonIndex, rules: Rules): JsonComparer {
  const comparer = new JsonComparer(expected, actual, rules)
  if (usesUpToSign(rules)) new JsonPairs(comparer).findSigns()
  return comparer
}

function usedBy(comparer: JsonComparer): number {
  return comparer.toleranceUsed(ROOT, ROOT, comparer.scope, comparer.variables)
}

async function compareJson(job: CompareJob): Promise<Outcome> {
  const expected = await usableOracle(job)
  if (typeof expected === 'string') return compareInvalid(job, 'oracle', expected)
  const actual = await readJson(job.actual, job)
  if (typeof actual === 'string') {
    JsonScope.of(job.rules, expected)
    return compareInvalid(job, 'output', actual)
  }
  const comparer = comparerOf(expected, actual, job.rules)
  const used = usedBy(comparer)
  if (used <= 1) return passed('json', used)
  await job.pauser.pause()
  const { explainJson } = await import('./explain-json.js')
  return explainJson(comparer, async (rules) => usedBy(comparerOf(expected, actual, rules)) <= 1)
}

function plainFormat(rules: Rules): Format {
  return textFormat(comparesNumbers(rules) ? 'numeric' : 'text')
}

/**
 * Compares invalid JSON as text. A file named .json need not be JSON, and a broken oracle must fail so that it
 * can be replaced.
 */
async function compareInvalid(job: CompareJob, side: 'oracle' | 'output', fault: string): Promise<Outcome> {
  const lenient = side === 'oracle' && job.rules.as !== 'json'
  const rules = lenient ? job.rules : {}
  const outcome = await plainFormat(rules).compare({ ...job, rules })
  const { comparison } = outcome
  if (comparison.equal && side === 'oracle') return outcome
  const invalid = { kind: 'invalid-json', message: `the ${side} is not valid JSON: ${fault}` } as const
  const cause = (lenient && comparison.cause) || invalid
  const as = lenient ? comparison.as : 'json'
  return {
    ...outcome,
    comparison: { ...comparison, equal: false, as, summary: comparison.summary ?? cause.message, cause },
  }
}
