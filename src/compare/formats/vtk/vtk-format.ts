import { type Content, sliceOf } from '../../../base/content.js'
import { ruleWarning } from '../../audit/rule-warnings.js'
import type { CompareJob } from '../../compare-job.js'
import { type Outcome, passed } from '../../outcome.js'
import { allTolerances, hasFields } from '../../rules/rule-queries.js'
import { arrayFormat } from '../arrays/array-format.js'
import type { Format } from '../format.js'
import type { Reader } from '../reading/reader.js'
import { VtkDataset, type VtkPrecision } from './dataset.js'
import { readLegacy } from './read-legacy.js'
import { isLegacyVtk } from './signature.js'

const HAIR = 1.01

export function vtkReader(precision: VtkPrecision): Reader {
  return async (source) => {
    const read = isLegacyVtk(source.upTo(0, 100)) ? readLegacy : (await import('./read-xml.js')).readXml
    return read(source, new VtkDataset(precision))
  }
}

function isPrinted(content: Content): boolean {
  const head = sliceOf(content, 0, 1 << 16)
  const sign = isLegacyVtk(head) ? /^\s*.*\r?\n.*\r?\n\s*ascii/i : /\sformat\s*=\s*["']ascii/
  return sign.test(head.toString('latin1'))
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
 * Printed numbers often differ by just the tolerance, as 0.123 and 0.124 do by 0.001, and as doubles they may
 * then miss it by a rounding error. Where a hair more would pass, the printed decimals decide.
 */
async function isOnTheBound(job: CompareJob, { comparison: { worst } }: Outcome): Promise<boolean> {
  const { expected, actual, rules } = job
  if (hasFields(rules) || !isPrinted(expected) || !isPrinted(actual)) return false
  const [tolerance, relTolerance] = [HAIR * (rules.tolerance ?? 0), HAIR * (rules.relTolerance ?? 0)]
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
    return outcome.comparison.values && (await isOnTheBound(job, outcome)) ? passed('vtk', 1) : outcome
  },
  measure: (job) => formatFor(job).measure(job),
  findDefect: async (job) => formatFor(job).findDefect?.(job),
  audit: (job, audit) => formatFor(job).audit(job, audit),
}
