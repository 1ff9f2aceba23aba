import type { Content } from '../../base/content.js'
import { type ContentForm, loadCalibration, type Rules } from '../../compare/index.js'
import { lastingCopy } from '../lasting-copy.js'
import type { OutputSample, Series } from './series.js'

/** A series as its rules see it: filtered, or unpacked from gzip. */
export interface PreparedSeries extends Series {
  readonly form: ContentForm
  /** The output's rules without the filter. */
  readonly rules: Rules
  readonly original: Series
}

/** Throws a UsageError if the filter fails. */
export async function prepareSeries(series: Series, newPath: () => string): Promise<PreparedSeries> {
  const { formOf, withOpenedContent } = await loadCalibration()
  const { filter: _, ...rules } = series.spec.rules
  const { context } = series
  const open = (content: Content): Promise<Content> =>
    withOpenedContent(content, series.spec.rules, context, async (inner) =>
      inner === content ? content : lastingCopy(inner, newPath),
    )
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
