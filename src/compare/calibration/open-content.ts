import { type Content, sliceOf } from '../../base/content.js'
import { isError } from '../../base/system-error.js'
import { looksLikeData } from '../content/binary-data.js'
import { HEAD_BYTES, isBinary } from '../content/encoding.js'
import { withFiltered } from '../external/filter-and-checker.js'
import { formatBySignature, namedFormat } from '../formats/choose-format.js'
import { FORMATS } from '../formats/formats.js'
import { isGzip } from '../formats/gzip/is-gzip.js'
import { withUnpacked } from '../formats/gzip/unpack.js'
import { textFormatFor } from '../formats/text-formats.js'
import type { CompareContext } from '../outcome.js'
import { Pauser } from '../pauser.js'
import type { Rules } from '../rules/rules.js'

/** How content can be measured. `opaque` content, such as an image or what a checker reads, has no named values. */
export type ContentForm = 'lines' | 'json' | 'variables' | 'opaque'

/** Gives `use` the content as the rules see it: filtered, or else unpacked. That content may not outlast `use`. */
export async function withOpenedContent<Result>(
  content: Content,
  { filter, as }: Rules,
  context: CompareContext,
  use: (opened: Content) => Promise<Result>,
): Promise<Result> {
  if (filter !== undefined) return withFiltered(content, filter, context, use)
  if (as === 'bytes' || !isGzip(content)) return use(content)
  return withUnpacked(content, new Pauser(context.signal), (inner) => use(isError(inner) ? content : inner))
}

export function formOf(content: Content, rules: Rules, name: string | undefined): ContentForm {
  const head = sliceOf(content, 0, HEAD_BYTES)
  const named = namedFormat(rules)
  const guess =
    formatBySignature(head, rules) ??
    (isBinary(head) || looksLikeData(head) ? 'bytes' : textFormatFor(rules, name))
  const format = named === 'auto' ? guess : named
  if (rules.checker !== undefined) return 'opaque'
  if (format === 'json') return 'json'
  if (format === 'text' || format === 'numeric' || format === 'table') return 'lines'
  return FORMATS[format].takes.includes('fields') ? 'variables' : 'opaque'
}
