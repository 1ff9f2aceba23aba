import { type Content, sizeOf, sliceOf } from '../../../base/content.js'
import { UsageError } from '../../../base/usage-error.js'
import type { CompareJob } from '../../compare-job.js'
import { byteOrderMark } from '../../content/encoding.js'
import type { Outcome } from '../../outcome.js'
import { filtersLines, hasNumberRules } from '../../rules/rule-queries.js'
import type { FormatName } from '../../rules/rules.js'
import type { Format } from '../format.js'
import { checkLimit } from '../reading/limits.js'
import { Unreadable } from '../reading/unreadable.js'
import { auditRawLines } from '../text/audit-raw-lines.js'
import { checkKeepsLines, compareEndedSections } from '../text/kept-lines.js'
import { unreadableOutcome } from '../unreadable-outcome.js'
import { jsonFormat } from './json-format.js'
import { PADDING } from './parse.js'
import { allBytes, keptBytes } from './read-json.js'

interface TreeSyntax {
  readonly as: FormatName
  readonly mostBytes: number
  /**
   * Translates the content to JSON text, or throws an `Unreadable`. `isDecoded` says that a byte-order mark gave
   * the encoding.
   */
  readonly toJson: (bytes: Buffer, isDecoded: boolean) => string
}

/** Makes a format for nested values, such as XML or YAML, which are compared by translating them to JSON. */
export function treeFormat({ as, mostBytes, toJson }: TreeSyntax): Format {
  async function translated(content: Content, job: CompareJob): Promise<Content | Unreadable> {
    try {
      checkLimit(sizeOf(content), mostBytes, `bytes of ${as.toUpperCase()}`)
      const bytes = filtersLines(job.rules) ? await keptBytes(content, job) : allBytes(content)
      const isDecoded = Boolean(byteOrderMark(sliceOf(content, 0, 3)))
      return { bytes: Buffer.from(toJson(bytes.subarray(0, -PADDING), isDecoded)) }
    } catch (error) {
      if (error instanceof Unreadable) return error
      throw error
    }
  }

  async function compare(job: CompareJob): Promise<Outcome> {
    const expected = await translated(job.expected, job)
    if (expected instanceof Unreadable) return unreadableOutcome(as, 'oracle', expected)
    const actual = await translated(job.actual, job)
    if (actual instanceof Unreadable) return unreadableOutcome(as, 'output', actual)
    const outcome = await jsonFormat.compare(jsonJob(job, expected, actual))
    return { ...outcome, comparison: { ...outcome.comparison, as } }
  }

  return {
    compare(job): Promise<Outcome> {
      checkKeepsLines(job)
      return compareEndedSections(job, compare)
    },
    async measure(job): ReturnType<Format['measure']> {
      const [expected, actual] = [await translated(job.expected, job), await translated(job.actual, job)]
      if (expected instanceof Unreadable || actual instanceof Unreadable) return undefined
      return jsonFormat.measure(jsonJob(job, expected, actual))
    },
    async audit(job, audit): Promise<void> {
      checkKeepsLines(job)
      const expected = await translated(job.expected, job)
      // An oracle that cannot be read passes only identical bytes, so all of it is checked.
      if (expected instanceof Unreadable) return audit.checkedText()
      await auditRawLines(job, 'json', audit)
      return jsonFormat.audit(jsonJob(job, expected, expected), audit)
    },
  }
}

/** Makes the job for the translated sides. It drops the rules for lines, which were applied before the translation. */
function jsonJob(job: CompareJob, expected: Content, actual: Content): CompareJob {
  const { ignoreLines, maskLines, onlyLines, sections, ...rules } = job.rules
  if (sections?.some(hasNumberRules)) {
    throw new UsageError(
      `"sections" gives tolerances to lines, and "as: ${rules.as}" does not read by line. Use "fields" with a JSON Pointer.`,
    )
  }
  return { ...job, expected, actual, rules: { ...rules, as: 'json' } }
}
