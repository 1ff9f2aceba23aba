import { sliceOf } from '../../base/content.js'
import { UsageError } from '../../base/usage-error.js'
import type { CompareJob } from '../compare-job.js'
import { holdsBinary, isTextWithNuls, looksLikeData } from '../content/binary-data.js'
import { HEAD_BYTES, isBinary } from '../content/encoding.js'
import { allTolerances, comparesNumbers, filtersLines, hasFields } from '../rules/rule-queries.js'
import type { FormatName, Rules } from '../rules/rules.js'
import { FORMAT_NAMES, FORMATS, type SpecialRule } from './formats.js'
import { isPng } from './png/signature.js'
import { textFormatFor } from './text-formats.js'
import { hasEncodedArrays } from './vtk/signature.js'

/**
 * The format whose signature the content starts with. A format that may be text, such as VTK, is passed over if
 * the rules speak of lines or of printed digits.
 */
export function formatBySignature(head: Buffer, rules: Rules): FormatName | undefined {
  const known = FORMAT_NAMES.find((name) => FORMATS[name].signature?.(head))
  const suitsText =
    filtersLines(rules) || rules.unordered || allTolerances(rules).some(({ lastDigit }) => lastDigit)
  const namesVariables = hasFields(rules) && hasEncodedArrays(head)
  return known && suitsText && isLines(known, head) && !namesVariables ? undefined : known
}

/** `pixels` may be set for a whole suite, so it applies only to content that is a PNG image. */
export function comparesPixels({ pixels }: Rules, head: Buffer): boolean {
  return pixels !== undefined && isPng(head)
}

/** Whether content of this format can also be compared as text. */
export function isLines(format: FormatName, head: Buffer): boolean {
  return FORMATS[format].mayBeLines === true && !isBinary(head)
}

/** The format that the rules ask for. */
export function namedFormat({ as = 'auto', raw }: Rules): FormatName | 'auto' {
  return as === 'auto' && raw ? 'raw' : as
}

/** `same` says that the two sides have the same bytes. Throws a UsageError if a rule does not fit the format. */
export async function chooseFormat(job: CompareJob, same: boolean): Promise<FormatName> {
  const { expected, actual, rules, name, pauser } = job
  const head = sliceOf(expected, 0, HEAD_BYTES)
  const as = namedFormat(rules)
  if (as !== 'auto') {
    checkRulesFit(as, rules)
    const readsNumbers = as === 'numeric' || as === 'table'
    return readsNumbers && (await hasBinarySide(job, same)) ? 'bytes' : as
  }
  const known =
    comparesNumbers(rules) || comparesPixels(rules, head) ? formatBySignature(head, rules) : undefined
  const asText = textFormatFor(rules, name)
  const isOracleBinary = isBinary(head) || (asText !== 'text' && looksLikeData(head))
  checkRulesFit(known ?? (isOracleBinary ? 'bytes' : asText), rules)
  if (known) return known
  // An output that has turned binary is a regression, not a fault of the rules.
  const isEitherBinary =
    isOracleBinary ||
    (!same && (isBinary(sliceOf(actual, 0, HEAD_BYTES)) || (await holdsBinary(expected, pauser))))
  return isEitherBinary ? 'bytes' : asText
}

async function hasBinarySide({ expected, actual, pauser }: CompareJob, same: boolean): Promise<boolean> {
  if (looksLikeData(sliceOf(expected, 0, HEAD_BYTES))) return true
  for (const side of same ? [] : [expected, actual]) {
    if ((await holdsBinary(side, pauser)) && !isTextWithNuls(side)) return true
  }
  return false
}

function checkRulesFit(format: FormatName, rules: Rules): void {
  const refuse = (rule: SpecialRule): void => {
    if (FORMATS[format].takes.includes(rule)) return
    const fitting = FORMAT_NAMES.filter((name) => FORMATS[name].takes.includes(rule))
    const choice = fitting.join(', ').replace(/, (\w+)$/, ' or $1')
    throw new UsageError(
      `"${rule}" matches nothing when the content is read as ${format}. Set "as" to ${choice}, or remove "${rule}".`,
    )
  }
  if (hasFields(rules)) refuse('fields')
  // These two rules may be set for a whole suite, so they are refused only for text, where the user would expect an
  // effect.
  if (rules.columns === 'by-name' && (format === 'text' || format === 'numeric')) refuse('columns')
  if (rules.sections?.length && FORMATS[format].isText) refuse('sections')
}
