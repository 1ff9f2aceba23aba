import type { Difference } from '../../compare/comparison.js'
import { figure } from '../../compare/explain.js'
import { code, prose } from './syntax.js'

/** A table cell: old and new value, then where and by how much. */
export function differenceCell(difference: Difference | undefined): string {
  if (!difference) return ''
  const { line, column, path, expected, actual } = difference
  const place = [
    line !== undefined && `line&nbsp;${line}`,
    column !== undefined && `column&nbsp;${prose(column, 40)}`,
    path !== undefined && code(path || '/', 60),
  ].filter(Boolean)
  const note = [size(difference), place.join(', ')].filter(Boolean).join(' at ')
  return `${side(expected)} → ${side(actual)}${note && `<br>${note}`}`
}

function side(text: string | undefined): string {
  if (text === undefined) return '_nothing_'
  return text === '' ? '_empty_' : code(text, 40)
}

function size({ absoluteError, relativeError }: Difference): string {
  if (absoluteError === undefined) return ''
  const absolute = `off by ${figure(absoluteError)}`
  if (relativeError === undefined) return absolute
  const readsAsPercent = relativeError >= 1e-4 && relativeError < 100
  return `${absolute} (${readsAsPercent ? `${figure(relativeError * 100)}%` : `relative ${figure(relativeError)}`})`
}
