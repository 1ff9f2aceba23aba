import type { Format } from '../format.js'
import { explainBytes } from './explain-bytes.js'

export const bytesFormat: Format = {
  compare: explainBytes,
  measure: async () => undefined,
  audit: async (_job, audit) => audit.checkedText(),
}
