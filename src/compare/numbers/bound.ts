export { type Bound, boundOf } from '../tolerance/bound.js'
export { allowedError, mustBeEqual, toleranceUsed as strain } from '../tolerance/printed.js'
