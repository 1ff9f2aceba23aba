/** Where a mask applies in a line. Two masked spans are equal when their labels are. */
export interface LabelledSpan {
  readonly start: number
  readonly end: number
  readonly label: string
}

export type FindSpans = (text: string) => LabelledSpan[]

/** After a day of the month, "Dec" is December. */
const ANGLE_LABEL =
  '\\b(?:RA|ra|R\\.A\\.|(?<!\\d[ -])(?:DEC|[Dd]ec)|[Dd]eclination|[Aa]scension|[Ll](?:ong|at)itude|[Aa]zimuth|[Aa]ngle)'

/**
 * A lookbehind for a time of day. With its own sign, as in -12:34:56.7, or after a label such as "RA", the
 * text is an angle instead.
 */
export const NOT_AN_ANGLE = `(?<!(?:^|[^\\w\\])>+-])[-+−–±])(?<!${ANGLE_LABEL}(?: ?\\(?J2000\\)?)?[ \\t:='"]{1,12})`

/** A lookahead for a time of day. When a signed angle follows, the text is a right ascension instead. */
export const NO_DECLINATION = '(?![ \\t,;|]{0,9}(?<!\\d)[-+−–]\\d\\d?:\\d\\d:\\d\\d)'

/** The named groups of a match. */
export type MatchGroups = Readonly<Record<string, string | undefined>>

/** Adds to `spans` each match of a global pattern that is not empty and for which `labelOf` returns a label. */
export function spansOf(
  pattern: RegExp,
  text: string,
  labelOf: (parts: MatchGroups) => string | undefined,
  spans: LabelledSpan[] = [],
): LabelledSpan[] {
  // matchAll would copy the pattern for every line, which takes most of the time.
  pattern.lastIndex = 0
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const [start, end] = [match.index, pattern.lastIndex]
    const label = end > start ? labelOf(match.groups ?? {}) : undefined
    if (label) spans.push({ start, end, label })
    if (end === start) pattern.lastIndex += (text.codePointAt(end) ?? 0) > 0xffff ? 2 : 1
  }
  return spans
}
