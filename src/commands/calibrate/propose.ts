import { figure } from '../../compare/explain.js'
import { comparesNumbers } from '../../compare/rules/kinds.js'
import type { Rules } from '../../compare/rules/rules.js'
import { type Assessment, assess, comparisonsOf, isReadable, summaryOf, troubleIn } from './assess.js'
import { type MaskProposal, proposeMasks } from './masks.js'
import { MARGIN, type Noise, noiseOf, withMargin } from './noise.js'
import type { Period } from './now.js'
import type { Series, Trouble } from './sample.js'
import { survey } from './survey.js'

/** Results must be this many times an absolute tolerance, or it would stop checking them. */
const CLEARANCE = 1000

/** Rules to set, each with the whole value that it should have, and the evidence for them. */
interface Part {
  readonly rules: Rules
  readonly reasons: readonly string[]
}

export interface Proposal extends Part {
  readonly troubles: readonly Trouble[]
  /** Why rules that some runs need are not among `rules`. */
  readonly withheld?: string
}

/** The narrowest rules under which the sound series pass while each of the others still fails. */
export async function propose(all: readonly Series[], present: Rules, period: Period): Promise<Proposal> {
  const found = await proposeMasks(
    all.filter((series) => isReadable(series, present)),
    present,
    period,
  )
  const masks = maskPart(found, present)
  const masked = { ...present, ...masks.rules }
  const assessments: Assessment[] = []
  for (const series of all) assessments.push(await assess(series, masked))
  const troubles = assessments.flatMap(({ trouble }) => trouble ?? [])
  const sound = assessments.filter(({ trouble }) => !trouble)

  const whole = joined([masks, orderPart(sound), timerPart(sound, present), tolerancePart(sound, present)])
  const rules = { ...present, ...whole.rules }
  if (!sound.some(({ noise }) => noise)) return { ...masks, troubles }
  // The troubles were found under the masks, so the masks alone hide none of them.
  const withheld = await objectionTo(rules, masked, assessments)
  if (withheld !== undefined) return { ...masks, troubles, withheld }
  const uncovered = await stillFailing(sound, rules)
  return uncovered.length > 0 ? { ...masks, troubles: [...troubles, ...uncovered] } : { ...whole, troubles }
}

function joined(parts: readonly Part[]): Part {
  return {
    rules: Object.assign({}, ...parts.map(({ rules }) => rules)),
    reasons: parts.flatMap(({ reasons }) => reasons),
  }
}

function maskPart(found: readonly MaskProposal[], { masks = [] }: Rules): Part {
  const known = new Set(masks.map((mask) => JSON.stringify(mask)))
  const added = found.filter(({ mask }) => known.size < known.add(JSON.stringify(mask)).size)
  if (added.length === 0) return joined([])
  return {
    rules: { masks: [...masks, ...added.map(({ mask }) => mask)] },
    reasons: added.map(({ what, example }) => `"${example}" holds ${what}`),
  }
}

function orderPart(sound: readonly Assessment[]): Part {
  if (!sound.some(({ needsUnordered }) => needsUnordered)) return joined([])
  return { rules: { unordered: true }, reasons: ['the same lines come in different orders'] }
}

function timerPart(sound: readonly Assessment[], { fields }: Rules): Part {
  const timers = [...new Set(sound.flatMap(({ noise }) => noise?.timers ?? []))]
  if (timers.length === 0) return joined([])
  return {
    rules: { fields: { ...fields, ...Object.fromEntries(timers.map((pointer) => [pointer, 'ignore'])) } },
    reasons: timers.map((pointer) => `${pointer} holds how long the run took`),
  }
}

function tolerancePart(sound: readonly Assessment[], present: Rules): Part {
  const noises = sound.flatMap(({ noise }) => noise ?? [])
  const most = (key: keyof Noise & ('relative' | 'absolute')): number =>
    noises.reduce((largest, noise) => Math.max(largest, noise[key]), 0)
  const [relative, absolute] = [most('relative'), most('absolute')]
  const margin = `; the tolerance is ${MARGIN} times that, rounded up`
  const parts: Part[] = []
  if (withMargin(relative) > (present.relTolerance ?? 0)) {
    const reason = `numbers move by up to ${figure(relative)} of their size${margin}`
    parts.push({ rules: { relTolerance: withMargin(relative) }, reasons: [reason] })
  }
  if (withMargin(absolute) > (present.tolerance ?? 0)) {
    const reason = `numbers near zero move by up to ${figure(absolute)}${margin}`
    parts.push({ rules: { tolerance: withMargin(absolute) }, reasons: [reason] })
  }
  if (comparesNumbers(present)) return joined(parts)
  if (parts.length > 0) {
    // Counts were exact before, and did not move.
    return joined([...parts, { rules: { exactIntegers: present.exactIntegers ?? true }, reasons: [] }])
  }
  const isOnlySpelling = sound.some(
    ({ noise, needsUnordered }) => noise?.timers.length === 0 && !needsUnordered,
  )
  return isOnlySpelling
    ? { rules: { tolerance: 0 }, reasons: ['equal numbers are padded or written differently'] }
    : joined([])
}

/** Rules apply to a whole suite, so what one test needs could hide the regression of another. */
async function objectionTo(
  rules: Rules,
  masked: Rules,
  assessments: readonly Assessment[],
): Promise<string | undefined> {
  const tolerance = rules.tolerance === masked.tolerance ? 0 : (rules.tolerance ?? 0)
  for (const { series, trouble, noise } of assessments) {
    if (trouble?.kind === 'error') continue
    const { id } = troubleIn(series, 'differs', '')
    if (trouble && (await failureCount(series, rules)) < (await failureCount(series, masked))) {
      return `other runs need wider rules, but those would let ${id} pass; settle that first`
    }
    if (tolerance === 0 || !isReadable(series, masked)) continue
    const { faintest } = noise ?? noiseOf(await survey(series, masked))
    if (faintest < CLEARANCE * tolerance) {
      return `noise near zero needs a tolerance of ${figure(tolerance)}, too coarse for results of ${figure(faintest)} in ${id}; give the noisy column its own under "fields"`
    }
  }
  return undefined
}

async function failureCount(series: Series, rules: Rules): Promise<number> {
  const comparisons = await comparisonsOf(series, rules).catch((): [] => [])
  return comparisons.filter(({ equal }) => !equal).length
}

async function stillFailing(sound: readonly Assessment[], rules: Rules): Promise<Trouble[]> {
  const troubles: Trouble[] = []
  for (const { series } of sound) {
    const message = await comparisonsOf(series, rules).then(
      (comparisons) => comparisons.filter(({ equal }) => !equal).map(summaryOf)[0],
      (error: Error) => error.message,
    )
    if (message !== undefined)
      troubles.push(troubleIn(series, 'unstable', `no narrow rule was found: ${message}`))
  }
  return troubles
}
