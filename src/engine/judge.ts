import { posix } from 'node:path'
import { type Content, sizeOf } from '../base/content.js'
import { visibleLine } from '../base/display.js'
import { relativePath, shownPath } from '../base/paths.js'
import { UsageError } from '../base/usage-error.js'
import type { CompareContext, Outcome } from '../compare/index.js'
import { compare } from '../compare/index.js'
import { type Place, placeOf, recordedMembers } from '../oracle/places.js'
import { readExpected, readOracle } from '../oracle/store.js'
import type { Product } from '../run/capture.js'
import type { OutputSpec } from '../suite/test-case.js'
import { type Attempt, nearestOf } from './nearest-oracle.js'

/** One output held against its oracle. Nothing has been written yet. */
export interface Judgement {
  readonly spec: OutputSpec
  readonly name: string
  readonly place: Place
  readonly expected?: Content
  readonly actual?: Content
  /** Set when `outcome` is against one of the output's alternatives: the one that matches, or else the nearest. */
  readonly alternative?: string
  /** Absent when nothing is recorded for this output yet. */
  readonly outcome?: Outcome
  /** The output held against itself, where it is to become the oracle. */
  readonly asOracle?: Outcome
  /** Why its oracle must not be written, whatever was asked for. */
  readonly obstacle?: string
}

interface JudgeContext extends CompareContext {
  readonly regen?: boolean
}

export function differs({ outcome }: Judgement): boolean {
  return outcome !== undefined && !outcome.comparison.equal
}

export function nameOf({ spec, member }: Pick<Product, 'spec' | 'member'>): string {
  return member === undefined ? spec.name : posix.join(spec.name, member)
}

/** The files that the program wrote for a glob. */
export function writtenMembers(spec: OutputSpec, products: readonly Product[]): Set<string> {
  return new Set(products.flatMap((product) => (product.spec === spec ? (product.member ?? []) : [])))
}

/** Throws when an oracle cannot be read or a rule cannot apply. */
export async function judge(
  specs: readonly OutputSpec[],
  products: readonly Product[],
  context: JudgeContext,
): Promise<Judgement[]> {
  const judgements: Judgement[] = []
  for (const spec of specs) {
    const own = products.filter((product) => product.spec === spec)
    const written = writtenMembers(spec, own)
    const recorded = recordedMembers(spec, written)
    for (const product of own) {
      const place = placeOf(spec, product.member, written)
      judgements.push(await judgeProduct(product, place, recorded.length > 0, context))
    }
    if (own.length === 0 && spec.kind === 'file') judgements.push(judgeUnwritten(spec))
    for (const member of recorded.filter((name) => !written.has(name))) {
      const [name, place] = [nameOf({ spec, member }), placeOf(spec, member, written)]
      judgements.push({ spec, name, place, expected: readOracle(place.oracle), outcome: unwritten(name) })
    }
  }
  return judgements
}

/** An optional file that the program did not write. */
function judgeUnwritten(spec: OutputSpec): Judgement {
  const [name, place] = [spec.name, placeOf(spec)]
  const expected = readOracle(place.oracle)
  const [alternative] = expected ? [] : (spec.alternatives ?? [])
  const outcome =
    expected || alternative ? unwritten(name) : { comparison: { equal: true, as: 'bytes' as const } }
  const obstacle =
    alternative &&
    `${visibleLine(name)} is no longer written, but has alternatives; delete them if that is right`
  return { spec, name, place, expected, outcome, obstacle }
}

function unwritten(name: string): Outcome {
  return differing(`${visibleLine(name)} is missing: it is no longer written`)
}

async function judgeProduct(
  product: Product,
  place: Place,
  isGlobRecorded: boolean,
  shared: JudgeContext,
): Promise<Judgement> {
  const { spec, content: actual } = product
  const name = nameOf(product)
  const context = { ...shared, name: oracleName(spec, place, shared) }
  const expected = readExpected(spec, place)
  const judgement = { spec, name, place, expected, actual }
  if (spec.inline && expected && sizeOf(expected) === 0)
    return { ...judgement, outcome: await againstNothing(product, 'its input expects nothing', context) }
  const own = expected && { outcome: await against(expected, product, context) }
  if (own?.outcome.comparison.equal) return { ...judgement, ...own }

  const tried: Attempt[] = own ? [own] : []
  for (const { path } of spec.alternatives ?? []) {
    const other = readOracle(path)
    const attempt = other && { alternative: path, outcome: await against(other, product, context) }
    if (attempt?.outcome.comparison.equal) return { ...judgement, ...attempt }
    // A regeneration reports how the oracle that it replaces has changed.
    if (attempt && !(own && shared.regen)) tried.push(attempt)
  }
  if (tried.length > 0) return { ...judgement, ...nearestOf(tried) }
  if (spec.optional)
    return { ...judgement, outcome: await againstNothing(product, 'it has no oracle', context) }
  return isGlobRecorded
    ? { ...judgement, outcome: differing(`${visibleLine(name)} is an extra file, with no oracle`) }
    : judgement
}

async function against(
  expected: Content,
  { spec, content, unmasked }: Product,
  context: JudgeContext,
): Promise<Outcome> {
  const outcomeOf = (actual: Content): Promise<Outcome> =>
    compare(expected, actual, spec.rules, context).catch((error: unknown) => {
      // The rules may have been changed to fit the new output, which `withNewOracle` then checks.
      if (!(context.regen && error instanceof UsageError) || spec.rules.checker !== undefined || spec.inline)
        throw error
      return differing('the rules do not fit the old oracle')
    })
  const outcome = await outcomeOf(content)
  // An oracle that was not made here may hold this machine's folders as they are.
  const literal = unmasked && !outcome.comparison.equal ? await outcomeOf(unmasked) : undefined
  return literal?.comparison.equal ? literal : outcome
}

/** The output must be empty but for its `ignore-lines`. The other rules are for content, and could refuse an empty side. */
async function againstNothing(
  product: Product,
  reason: string,
  { cwd, signal }: CompareContext,
): Promise<Outcome> {
  const passed: Outcome = { comparison: { equal: true, as: 'text' } }
  if (sizeOf(product.content) === 0) return passed
  const rules = { ignoreLines: product.spec.rules.ignoreLines }
  const { comparison, fullDiff } = await compare({ bytes: new Uint8Array(0) }, product.content, rules, {
    cwd,
    signal,
  })
  if (comparison.equal) return passed
  const { as, diff, diffTruncated, signature } = comparison
  const summary = `${visibleLine(nameOf(product))} is not empty, and ${reason}`
  return { comparison: { equal: false, as, summary, diff, diffTruncated, signature }, fullDiff }
}

/**
 * Tries the rules on `actual`, which is to become the oracle. Throws when they could not use it, as when
 * `only-lines` keeps nothing of it.
 */
export async function withNewOracle<Given extends Judgement>(
  judgement: Given,
  shared: CompareContext,
): Promise<Given> {
  const { spec, place, actual } = judgement
  if (!actual || spec.rules.checker !== undefined || shared.comparator) return judgement
  const asOracle = await compare(actual, actual, spec.rules, {
    ...shared,
    name: oracleName(spec, place, shared),
  })
  return { ...judgement, asOracle }
}

/** The outcome whose warnings hold for the oracle as this run leaves it. */
export function lastOutcome({ asOracle, outcome }: Judgement): Outcome | undefined {
  return asOracle ?? outcome
}

/** As a report names it: from the test folder, which is where a suite's filters run. */
export function oracleName({ inline, name }: OutputSpec, { oracle }: Place, { cwd }: CompareContext): string {
  const path = cwd === undefined ? shownPath(oracle) : relativePath(cwd, oracle)
  // The ending of a name guides `as: auto`, and that of an input says nothing about its expected lines.
  return inline ? `${path}: ${name}` : path
}

function differing(summary: string): Outcome {
  return { comparison: { equal: false, as: 'bytes', summary, signature: summary } }
}
