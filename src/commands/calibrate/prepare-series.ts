import { type Content, sliceOf } from '../../base/content.js'
import { looksLikeData } from '../../compare/content/bytes.js'
import { HEAD_BYTES, isBinary } from '../../compare/content/encoding.js'
import { withFiltered } from '../../compare/external/filter-and-checker.js'
import { formatBySignature, namedFormat } from '../../compare/formats/choose-format.js'
import { FORMATS } from '../../compare/formats/formats.js'
import { isGzip } from '../../compare/formats/gzip/is-gzip.js'
import { withUnpacked } from '../../compare/formats/gzip/unpack.js'
import { textFormatFor } from '../../compare/formats/text-formats.js'
import { Pauser } from '../../compare/pauser.js'
import type { Rules } from '../../compare/rules/rules.js'
import { lastingCopy } from '../lasting-copy.js'
import type { OutputSample, Series } from './series.js'

/** A series as its rules see it: after the filter, and unpacked. */
export interface PreparedSeries extends Series {
  readonly form: 'lines' | 'json' | 'variables' | 'opaque'
  /** The output's rules without the filter. */
  readonly rules: Rules
  readonly original: Series
}

/** Throws a UsageError if the filter fails. */
export async function prepareSeries(series: Series, newPath: () => string): Promise<PreparedSeries> {
  const { filter, ...rules } = series.spec.rules
  const { context } = series
  const kept = async (content: Content): Promise<Content> => lastingCopy(content, newPath)
  const open = async (content: Content): Promise<Content> => {
    if (filter !== undefined) return withFiltered(content, filter, context, kept)
    if (rules.as === 'bytes' || !isGzip(content)) return content
    return withUnpacked(content, new Pauser(context.signal), async (inner) =>
      inner instanceof Error ? content : kept(inner),
    )
  }
  const opened = new Map<Content, Content>()
  for (const { content } of [...series.samples, ...series.slowed]) {
    if (!opened.has(content)) opened.set(content, await open(content))
  }
  const inner = (sample: OutputSample): OutputSample => ({
    ...sample,
    content: opened.get(sample.content) as Content,
  })
  const oracle = series.oracle && (await open(series.oracle))
  const samples = series.samples.map(inner)
  const form = formOf(samples[0]?.content as Content, rules, context.name)
  return { ...series, oracle, samples, slowed: series.slowed.map(inner), form, rules, original: series }
}

function formOf(content: Content, rules: Rules, name: string | undefined): PreparedSeries['form'] {
  const head = sliceOf(content, 0, HEAD_BYTES)
  const named = namedFormat(rules)
  const guess =
    formatBySignature(head, rules) ??
    (isBinary(head) || looksLikeData(head) ? 'bytes' : textFormatFor(rules, name))
  const format = named === 'auto' ? guess : named
  if (format === 'bytes' || rules.checker !== undefined) return 'opaque'
  if (format === 'json') return 'json'
  return FORMATS[format].takes.includes('sections') ? 'lines' : 'variables'
}
