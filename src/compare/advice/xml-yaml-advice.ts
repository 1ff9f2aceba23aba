import { sizeOf } from '../../base/content.js'
import { UsageError } from '../../base/usage-error.js'
import type { CompareJob } from '../compare-job.js'
import { FORMATS } from '../formats/formats.js'
import type { Outcome } from '../outcome.js'

/** Parsing a larger file only to give advice would slow the run. */
const MOST_BYTES = 1 << 20

/**
 * Advises `as: xml` or `as: yaml` when a file fails as text but would pass in that format. The verdict does
 * not change.
 */
export async function withXmlOrYamlAdvice(
  job: CompareJob,
  head: Buffer,
  first: Outcome,
): Promise<Outcome | undefined> {
  const as = treeFormatOf(job.name ?? '', head)
  if (!as || Math.max(sizeOf(job.expected), sizeOf(job.actual)) > MOST_BYTES) return undefined
  try {
    const { comparison } = await (await FORMATS[as].load()).compare({ ...job, rules: { ...job.rules, as } })
    if (!comparison.equal) return undefined
  } catch (error) {
    if (error instanceof UsageError) return undefined
    throw error
  }
  const message = `only the layout or the comments of the ${as.toUpperCase()} differ: its values pass`
  const cause = first.comparison.cause ?? { kind: 'encoding', message }
  return { ...first, comparison: { ...first.comparison, cause, advice: [`as: ${as}`] } }
}

function treeFormatOf(name: string, head: Buffer): 'xml' | 'yaml' | undefined {
  if (/\.ya?ml(\.gz)?$/i.test(name)) return 'yaml'
  return /\.xml(\.gz)?$/i.test(name) || head.subarray(0, 8).includes('<?xml') ? 'xml' : undefined
}
