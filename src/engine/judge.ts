import { posix } from 'node:path'
import type { Content } from '../base/content.js'
import { visibleLine } from '../base/display.js'
import { relativePath, shownPath } from '../base/paths.js'
import { UsageError } from '../base/usage-error.js'
import type { CompareContext, Outcome } from '../compare/index.js'
import { compare } from '../compare/index.js'
import { type Place, placeOf, recordedMembers } from '../oracle/places.js'
import { readOracle } from '../oracle/store.js'
import type { Product } from '../run/capture.js'
import type { OutputSpec } from '../suite/test-case.js'

/** One output held against its oracle. Nothing has been written yet. */
export interface Judgement {
  readonly spec: OutputSpec
  readonly name: string
  readonly place: Place
  readonly expected?: Content
  readonly actual?: Content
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
    for (const member of recorded.filter((name) => !written.has(name))) {
      const [name, place] = [nameOf({ spec, member }), placeOf(spec, member, written)]
      const outcome = differing(`${visibleLine(name)} is missing: it is no longer written`)
      judgements.push({ spec, name, place, expected: readOracle(place.oracle), outcome })
    }
  }
  return judgements
}

async function judgeProduct(
  product: Product,
  place: Place,
  isGlobRecorded: boolean,
  shared: JudgeContext,
): Promise<Judgement> {
  const { spec, content: actual, unmasked } = product
  const name = nameOf(product)
  const context = { ...shared, name: oracleName(place, shared) }
  const expected = readOracle(place.oracle)
  if (!expected) {
    const outcome = isGlobRecorded
      ? differing(`${visibleLine(name)} is an extra file, with no oracle`)
      : undefined
    return { spec, name, place, actual, outcome }
  }
  const against = (content: Content): Promise<Outcome> =>
    compare(expected, content, spec.rules, context).catch((error: unknown) => {
      // The rules may have been changed to fit the new output, which `withNewOracle` then checks.
      if (!(shared.regen && error instanceof UsageError) || spec.rules.checker !== undefined) throw error
      return differing('the rules do not fit the old oracle')
    })
  const outcome = await against(actual)
  // An oracle that was not made here may hold this machine's folders as they are.
  const literal = unmasked && !outcome.comparison.equal ? await against(unmasked) : undefined
  return { spec, name, place, expected, actual, outcome: literal?.comparison.equal ? literal : outcome }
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
  const asOracle = await compare(actual, actual, spec.rules, { ...shared, name: oracleName(place, shared) })
  return { ...judgement, asOracle }
}

/** The outcome whose warnings hold for the oracle as this run leaves it. */
export function lastOutcome({ asOracle, outcome }: Judgement): Outcome | undefined {
  return asOracle ?? outcome
}

/** As a report names it: from the test folder, which is where a suite's filters run. */
function oracleName({ oracle }: Place, { cwd }: CompareContext): string {
  return cwd === undefined ? shownPath(oracle) : relativePath(cwd, oracle)
}

function differing(summary: string): Outcome {
  return { comparison: { equal: false, as: 'bytes', summary, signature: summary } }
}
