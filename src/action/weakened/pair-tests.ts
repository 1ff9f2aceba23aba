import { groupBy } from '../../base/group-by.js'
import { relativePath } from '../../base/paths.js'
import { isFile } from '../../base/stat.js'
import { sha256 } from '../../oracle/store.js'
import type { OutputSpec, TestCase } from '../../suite/test-case.js'
import type { BothSuites } from './both-suites.js'

/** One thing before and after the pull request. `after` is absent where it is gone. */
export interface BeforeAndAfter<Item> {
  readonly before: Item
  readonly after?: Item
}

/** The test folders of the two sides. */
export interface TestFolders {
  readonly before: string
  readonly after: string
}

/**
 * Something by which an item is recognised on both sides. An item that lacks the trait is left for the next trait.
 */
type Trait<Item> = (item: Item, root: string) => unknown

/** A test that was renamed, moved or put in another suite is still the same test. */
const TEST_TRAITS: readonly Trait<TestCase>[] = [
  ({ id }) => id,
  (test, root) => [inputOf(test, root), variantOf(test), oraclesOf(test, root)],
  (test, root) => [inputOf(test, root), oraclesOf(test, root)],
  (test, root) => test.input && [inputOf(test, root), variantOf(test)],
  (test) => digestsOf([test.input, ...test.outputs.map(({ oracle }) => oracle)], variantOf(test)),
  (test) => test.input && digestsOf([test.input], variantOf(test)),
]

const OUTPUT_TRAITS: readonly Trait<OutputSpec>[] = [
  ({ kind, name, pattern }) => [kind, name, pattern],
  ({ kind, oracle }, root) => [kind, relativePath(root, oracle)],
  ({ kind, name }) => [kind, name],
  ({ kind, oracle }) => digestsOf([oracle], kind),
]

export function pairTests({ before, after }: BothSuites, roots: TestFolders): BeforeAndAfter<TestCase>[] {
  // A test that the filter leaves out must not be taken for a renamed one.
  const chosen = new Set(after.tests)
  const isChosen = new Set(before.tests)
  return pair(before.suite.tests, after.suite.tests, TEST_TRAITS, roots)
    .filter((each) => isChosen.has(each.before))
    .map((each) => (each.after && chosen.has(each.after) ? each : { before: each.before }))
}

export function pairOutputs(
  before: TestCase,
  after: TestCase,
  roots: TestFolders,
): BeforeAndAfter<OutputSpec>[] {
  return pair(before.outputs, after.outputs, OUTPUT_TRAITS, roots)
}

/** Each item has at most one partner, so that one test cannot stand in for several. */
function pair<Item>(
  before: readonly Item[],
  after: readonly Item[],
  traits: readonly Trait<Item>[],
  roots: TestFolders,
): BeforeAndAfter<Item>[] {
  const partners = new Map<Item, Item>()
  const free = new Set(after)
  for (const traitOf of traits) {
    if (partners.size === before.length || free.size === 0) break
    const described = [...free].map((item) => ({ item, trait: JSON.stringify(traitOf(item, roots.after)) }))
    const waiting = new Map(groupBy(described, ({ trait }) => trait).map((group) => [group[0].trait, group]))
    for (const item of before.filter((each) => !partners.has(each))) {
      const trait = traitOf(item, roots.before)
      const partner = trait ? waiting.get(JSON.stringify(trait))?.shift()?.item : undefined
      if (partner === undefined) continue
      partners.set(item, partner)
      free.delete(partner)
    }
  }
  return before.map((item) => ({ before: item, after: partners.get(item) }))
}

function inputOf({ input }: TestCase, root: string): string | undefined {
  return input && relativePath(root, input)
}

function oraclesOf({ outputs }: TestCase, root: string): string[] {
  return outputs.map(({ oracle }) => relativePath(root, oracle))
}

/** The matrix values or the number of the run, with which an id ends. */
function variantOf({ id }: TestCase): string {
  return /:([^:]*)$/.exec(id)?.[1] ?? ''
}

function digestsOf(paths: readonly (string | undefined)[], detail: string): string[] | undefined {
  const files = paths.filter((path): path is string => path !== undefined && isFile(path))
  return files.length > 0 ? [detail, ...files.map((path) => sha256({ path }))] : undefined
}
