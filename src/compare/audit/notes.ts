import { figure } from '../explanation/explain.js'
import { FORMATS } from '../formats/formats.js'
import { quoted, sectionName } from '../rules/rule-names.js'
import type { FormatName, Rules } from '../rules/rules.js'

/** The changes that the rules let pass without hiding any one value. */
export function notesOn(rules: Rules, as: FormatName): string[] {
  const notes = rules.filter === undefined ? [] : [`only what the filter prints is checked: ${rules.filter}`]
  if (as === 'bytes') return notes
  if (rules.unordered && FORMATS[as].isText)
    notes.push(`the ${['json', 'xml', 'yaml'].includes(as) ? 'records' : 'lines'} may come in any order`)
  if (rules.columns === 'by-name' && as === 'table') notes.push('the columns may come in any order')
  for (const [key, own] of Object.entries(rules.fields ?? {})) {
    if (own === 'ignore') continue
    if (own.upToSign) notes.push(`${quoted(key)} may change its sign as a whole`)
    if (own.period) notes.push(`${quoted(key)} may move by any multiple of ${figure(own.period)}`)
    if (own.unordered) notes.push(`the elements of ${quoted(key)} may come in any order`)
  }
  for (const section of rules.sections ?? []) {
    if (!section.period) continue
    notes.push(`the values in ${sectionName(section)} may move by any multiple of ${figure(section.period)}`)
  }
  return notes
}
