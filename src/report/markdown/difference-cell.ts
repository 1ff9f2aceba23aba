import type { Difference } from '../../compare/index.js'
import { figure } from '../../compare/index.js'
import { code, prose } from './syntax.js'

const SIDE_LENGTH = 40
const LEAD_IN = 12

/** A table cell: old and new value, then where and by how much. */
export function differenceCell(difference: Difference | undefined): string {
  if (!difference) return ''
  const { line, column, label, row, path, variable, unit, expected, actual } = difference
  const place = [
    line !== undefined && `line&nbsp;${line}`,
    label === undefined ? column !== undefined && `column&nbsp;${prose(column, 40)}` : prose(label, 48),
    path !== undefined && code(path || '/', 60),
    variable !== undefined && code(variable, 60),
    row !== undefined && prose(row, 40),
  ].filter(Boolean)
  const note = [size(difference), place.join(', ')].filter(Boolean).join(' at ')
  const from = excerptStart(expected ?? '', actual ?? '')
  return `${side(expected, from)} → ${side(actual, from)}${unit ? ` ${prose(unit, 20)}` : ''}${note && `<br>${note}`}`
}

/** Long lines are shown from just before their first difference, or both sides would look the same. */
function excerptStart(expected: string, actual: string): number {
  if (Math.max(expected.length, actual.length) <= SIDE_LENGTH) return 0
  let common = 0
  while (common < expected.length && expected[common] === actual[common]) common++
  return Math.max(0, common - LEAD_IN)
}

function side(text: string | undefined, from: number): string {
  if (text === undefined) return '_nothing_'
  return text === ''
    ? '_empty_'
    : code(from > 0 ? `…${text.slice(from).replace(/^\p{Cs}/u, '')}` : text, SIDE_LENGTH)
}

function size({ absoluteError, relativeError }: Difference): string {
  if (absoluteError === undefined) return ''
  const absolute = `off by ${figure(absoluteError)}`
  if (relativeError === undefined) return absolute
  const readsAsPercent = relativeError >= 1e-4 && relativeError < 1
  return `${absolute} (${readsAsPercent ? `${figure(relativeError * 100)}%` : `relative ${figure(relativeError)}`})`
}
