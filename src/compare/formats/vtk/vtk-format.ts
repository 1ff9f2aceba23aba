import { type Content, sliceOf } from '../../../base/content.js'
import type { Job } from '../../job.js'
import { allTolerances } from '../../rules/kinds.js'
import { arrayFormat } from '../arrays/array-format.js'
import type { Reader } from '../arrays/reading/reader.js'
import type { Format } from '../format.js'
import { Dataset } from './dataset.js'
import { readLegacy } from './read-legacy.js'
import { isLegacyVtk } from './signature.js'

export function vtkReader(keepsDigits: boolean): Reader {
  return async (source) => {
    const read = isLegacyVtk(source.upTo(0, 100)) ? readLegacy : (await import('./read-xml.js')).readXml
    return read(source, new Dataset(keepsDigits))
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
function formatFor({ expected, actual, rules }: Job): Format {
  const countsUlps = allTolerances(rules).some(({ ulps }) => ulps)
  return arrayFormat('vtk', vtkReader(!countsUlps && isPrinted(expected) && isPrinted(actual)))
}

export const vtkFormat: Format = {
  compare: (job) => formatFor(job).compare(job),
  measure: (job) => formatFor(job).measure(job),
  audit: (job, audit) => formatFor(job).audit(job, audit),
}
