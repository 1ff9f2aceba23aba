// What `calibrate` needs beyond the comparison itself. `loadCalibration` loads it, so that a run does not.
export { maskedSpans } from '../masks/masks.js'
export { commonTimestamps } from '../masks/timestamps.js'
export { measureRuns } from './measure-runs.js'
export { measureVariables } from './measure-variables.js'
export { formOf, withOpenedContent } from './open-content.js'
export { comparedLines } from './read-lines.js'
