import { visibleLine } from '../../base/display.js'
import type { Warning, WarningCodes } from '../../base/warning.js'

/** Warnings about comparison rules. */
export const RULE_WARNINGS = {
  'nothing-checked': 'The rules hide all of an oracle, or every value in it.',
  'all-lines-ignored':
    '`ignore-lines` or `sections` drop every line of an oracle, so an empty output would pass. A list of the messages that stderr may hold gets no such warning.',
  'unused-pattern':
    'A pattern in `sections`, `only-lines`, `ignore-lines`, `mask-lines` or `masks`, or a key that ignores a variable, matches nothing in any output that it applies to.',
  'wide-relative-tolerance':
    'A `rel-tolerance` or `peak-tolerance` is 1 or more, so every value may become zero, or it lets a date in a data file move by a minute or more.',
  'wide-tolerance':
    'An absolute `tolerance` is wider than every value of an oracle that is not just noise around zero, or is at least half of its `period`.',
  'wide-section': 'A stray `|` makes a section with its own tolerances match any line.',
  'fill-value-peak':
    'A fill value such as 9.97e36 is the peak of its column, so `peak-tolerance` lets the other values pass.',
  'column-outside-table':
    'The rule of a column also applies to a line below its table, to a row that starts with a word, or to rows under a new title.',
  'numbered-header':
    'The header of a table seems to be 0, 1, 2 and so on, but a number in `fields` counts columns from 1.',
  'doubtful-type':
    'The floats of a `raw` file look like integers, like float32 read as float64, or like bytes in the wrong order. Or a VTK array of integers holds a fraction.',
  'doubtful-number':
    'A line passes, but its numbers may have been misread. It may be binary data, a comma may be a decimal comma, or K may mean thousands.',
} satisfies WarningCodes

export function ruleWarning(code: keyof typeof RULE_WARNINGS, message: string): Warning {
  return { code, message: visibleLine(message) }
}
