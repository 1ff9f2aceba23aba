export { compare as compareWithinLimits } from '../compare.js'
