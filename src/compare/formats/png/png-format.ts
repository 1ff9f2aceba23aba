import { counted } from '../../../base/display.js'
import { figure } from '../../explanation/explain.js'
import { type Outcome, passed } from '../../outcome.js'
import type { Format } from '../format.js'
import { Unreadable } from '../reading/unreadable.js'
import { unreadableOutcome } from '../unreadable-outcome.js'
import { explainPixels, explainSizes, pixelsAllowed } from './explain-png.js'
import { pixelChanges } from './pixel-changes.js'
import { readPng } from './read-png.js'

export const pngFormat: Format = {
  async compare({ expected, actual, rules: { pixels = {} }, pauser }): Promise<Outcome> {
    const oracle = await readPng(expected)
    if (oracle instanceof Unreadable) return unreadableOutcome('png', 'oracle', oracle)
    const output = await readPng(actual)
    if (output instanceof Unreadable) return unreadableOutcome('png', 'output', output)
    if (oracle.width !== output.width || oracle.height !== output.height) return explainSizes(oracle, output)
    const changes = await pixelChanges(oracle, output, pixels.tolerance ?? 0, pauser)
    const { failing, sizes, largestAllowed, allowed } = changes
    const mayFail = pixelsAllowed(pixels.share ?? 0, sizes.length)
    if (failing > mayFail) return explainPixels(oracle, output, changes, pixels)
    return passed('png', failing > 0 ? failing / mayFail : largestAllowed && largestAllowed / allowed)
  },
  measure: async () => undefined,
  async audit({ expected, rules: { pixels: { tolerance, share } = {} } }, audit): Promise<void> {
    const oracle = audit.depth === 'warnings' ? undefined : await readPng(expected)
    if (!oracle || oracle instanceof Unreadable) return audit.checkedText()
    const count = oracle.width * oracle.height
    audit.checkedText(count)
    if (tolerance)
      audit.notes.add(`each channel of each pixel may move by ${figure(tolerance)} of 255 levels`)
    if (share) audit.notes.add(`any ${counted(pixelsAllowed(share, count), 'pixel')} may change altogether`)
    audit.notes.add('only the pixels are compared, and not the text, resolution or colour profile')
  },
}
