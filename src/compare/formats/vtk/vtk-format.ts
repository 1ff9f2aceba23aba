import { type Content, sliceOf } from '../../../base/content.js'
import { ruleWarning } from '../../audit/warning-codes.js'
import type { CompareJob } from '../../compare-job.js'
import { type Outcome, passed } from '../../outcome.js'
import { allTolerances, hasFields } from '../../rules/rule-queries.js'
import { arrayFormat } from '../arrays/array-format.js'
import type { Format } from '../format.js'
import type { Reader } from '../reading/reader.js'
import { VtkDataset, type VtkPrecision } from './dataset.js'
import { readLegacy } from './read-legacy.js'
import { isLegacyVtk } from './signature.js'

const SLIGHTLY_WIDER = 1.01

export function vtkReader(precision: VtkPrecision): Reader {
  return async (source) => {
    const read = isLegacyVtk(source.upTo(0, 100)) ? readLegacy : (await import('./read-xml.js')).readXml
    return read(source, new VtkDataset(precision))
  }
}

function isPrinted(content: Content): boolean {
  const head = sliceOf(content, 0, 1 << 16)
  const marker = isLegacyVtk(head) ? /^\s*.*\r?\n.*\r?\n\s*ascii/i : /\sformat\s*=\s*["']ascii/
  return marker.test(head.toString('latin1'))
}

/**
 * Programs often declare "float" and print more digits than it holds. Between two text files those digits are
 * compared. Against a binary file, or under `ulps`, each value is the float32 that VTK would read.
 */
function formatFor({ expected, actual, rules }: CompareJob): Format {
  const countsUlps = allTolerances(rules).some(({ ulps }) => ulps)
  const keepsDigits = !countsUlps && isPrinted(expected) && isPrinted(actual)
  return arrayFormat('vtk', vtkReader(keepsDigits ? 'printed floats' : 'as declared'))
}

/**
 * Whether two text files pass by their exact decimals. 0.123 and 0.124 differ by exactly 0.001, but as doubles
 * they may miss that tolerance by a rounding error. So where a slightly wider tolerance would pass, the printed
 * digits decide.
 */
async function passesByPrintedDigits(job: CompareJob, { comparison: { worst } }: Outcome): Promise<boolean> {
  const { expected, actual, rules } = job
  if (hasFields(rules) || !isPrinted(expected) || !isPrinted(actual)) return false
  const [tolerance, relTolerance] = [
    SLIGHTLY_WIDER * (rules.tolerance ?? 0),
    SLIGHTLY_WIDER * (rules.relTolerance ?? 0),
  ]
  if (!(Number(worst?.absoluteError) <= tolerance + relTolerance * Math.abs(Number(worst?.expected))))
    return false
  const wider = await formatFor(job).compare({ ...job, rules: { ...rules, tolerance, relTolerance } })
  if (!wider.comparison.equal) return false
  const { textFormat } = await import('../text/text-format.js')
  const bound = { tolerance: rules.tolerance, relTolerance: rules.relTolerance }
  return (await textFormat('numeric').compare({ ...job, rules: bound })).comparison.equal
}

/** Some programs declare an array as integers and print 2.00000001 in it. That passes within the tolerance, with a warning. */
async function passWithFractions(job: CompareJob): Promise<Outcome | undefined> {
  const { expected, actual, rules, name = 'the oracle' } = job
  const mustBeIntegers = allTolerances(rules).some(({ exactIntegers }) => exactIntegers)
  if (mustBeIntegers || !isPrinted(expected) || !isPrinted(actual)) return undefined
  const { comparison } = await arrayFormat('vtk', vtkReader('printed numbers')).compare(job)
  if (!comparison.equal) return undefined
  const message = `An array of integers in ${name} or its output holds a number that its type cannot, so it was compared as floats. Declare the array as float or double.`
  return passed('vtk', comparison.toleranceUsed ?? 0, [ruleWarning('doubtful-type', message)])
}

export const vtkFormat: Format = {
  async compare(job): Promise<Outcome> {
    const outcome = await formatFor(job).compare(job)
    if (outcome.comparison.cause?.kind === 'unreadable') return (await passWithFractions(job)) ?? outcome
    return outcome.comparison.values && (await passesByPrintedDigits(job, outcome))
      ? passed('vtk', 1)
      : outcome
  },
  measure: (job) => formatFor(job).measure(job),
  findDefect: async (job) => formatFor(job).findDefect?.(job),
  audit: (job, audit) => formatFor(job).audit(job, audit),
}
