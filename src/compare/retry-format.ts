import { sliceOf } from '../base/content.js'
import { UsageError } from '../base/usage-error.js'
import { withXmlOrYamlAdvice } from './advice/xml-yaml-advice.js'
import type { CompareJob } from './compare-job.js'
import { HEAD_BYTES } from './content/encoding.js'
import { sameContent } from './content/same-bytes.js'
import { comparesPixels, formatBySignature, isLines } from './formats/choose-format.js'
import { FORMATS } from './formats/formats.js'
import { isGzip } from './formats/gzip/is-gzip.js'
import { withUnpackedSides } from './formats/gzip/unpacked-job.js'
import { hasEncodedArrays } from './formats/vtk/signature.js'
import type { Outcome } from './outcome.js'
import { comparesNumbers, hasFields } from './rules/rule-queries.js'
import type { FormatName } from './rules/rules.js'

type CompareSides = (job: CompareJob, same: boolean) => Promise<Outcome>

/**
 * After a failure under `as: auto`, tries reading the two sides in another format. Returns that outcome if it
 * gives a fairer verdict or a better explanation.
 */
export async function retryInOtherFormat(
  format: FormatName,
  job: CompareJob,
  first: Outcome,
  compareSides: CompareSides,
): Promise<Outcome | undefined> {
  const { expected, rules } = job
  const head = sliceOf(expected, 0, HEAD_BYTES)
  if (comparesPixels(rules, head)) return undefined
  const advised =
    FORMATS[format].isText && !formatBySignature(head, {}) && (await withXmlOrYamlAdvice(job, head, first))
  if (advised) return advised
  if (comparesNumbers(rules) && hasEncodedArrays(head)) {
    // This VTK file was read as text because of its line rules. Reading its arrays without those rules can
    // only be stricter.
    return format === 'vtk' ? undefined : (await FORMATS.vtk.load()).compare(job)
  }
  if (comparesNumbers(rules)) {
    const mayBeText =
      first.comparison.cause?.kind === 'unreadable' && isLines(format, head) && !hasFields(rules)
    return mayBeText ? passAsText(format, job, compareSides) : undefined
  }
  // With no tolerance the bytes decide the verdict, but comparing the values gives a better explanation.
  if (!formatBySignature(head, rules) && !isGzip(expected) && !isGzip(job.actual)) return undefined
  const byValue = await withUnpackedSides(
    { ...job, rules: { ...rules, tolerance: 0 } },
    async (inner) => compareSides(inner, await sameContent(inner.expected, inner.actual, job.pauser)),
    async (side, reason) =>
      (await import('./formats/unreadable-outcome.js')).unreadableOutcome('bytes', side, reason, 'gzip'),
  ).catch((error: unknown) => {
    // The content may exceed a limit of its format, which must not turn a failure into an error.
    if (error instanceof UsageError) return undefined
    throw error
  })
  if (!byValue) return undefined
  const { equal, warnings, ...explanation } = byValue.comparison
  if (!equal) return { comparison: { equal, ...explanation }, fullDiff: byValue.fullDiff }
  const cause = { kind: 'encoding', message: 'only the encoding differs: every value is the same' } as const
  return { ...first, comparison: { ...first.comparison, cause, advice: ['tolerance: 0'] } }
}

/** An oracle in a dialect that our reader does not know can still be compared in full, as text. */
async function passAsText(
  format: FormatName,
  job: CompareJob,
  compareSides: CompareSides,
): Promise<Outcome | undefined> {
  const withItself = await (await FORMATS[format].load()).compare({ ...job, actual: job.expected })
  if (withItself.comparison.equal) return undefined
  const asText = await compareSides({ ...job, rules: { ...job.rules, as: 'numeric' } }, false)
  return asText.comparison.equal ? asText : undefined
}
