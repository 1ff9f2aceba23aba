import { isDeepStrictEqual } from 'node:util'
import { listed } from '../base/display.js'
import { groupBy } from '../base/group-by.js'
import { nearest } from '../base/nearest.js'
import { type Warning, withoutAllowed } from '../base/warning.js'
import { checkDefinition } from './check-definition.js'
import type { Settings } from './config-schema.js'
import { type Definition, type Override, outputEntries, suiteOf } from './definition.js'
import { type Identified, namingAmong } from './id-matcher.js'
import { layered } from './layer-settings.js'
import { warning } from './warning-codes.js'

interface Test extends Identified {
  readonly definition: Definition
}

/**
 * Gives a function that applies a test's overrides to its suite. Tests with the same overrides share one
 * definition.
 */
export function overriding(all: readonly Test[]): (test: Test) => Definition {
  if (!all.some(({ definition }) => definition.overrides?.length)) return ({ definition }) => definition
  const names = namingAmong(all)
  const made = new Map<Definition, Map<string, Definition>>()
  return (test) => {
    const { definition: suite } = test
    const applies = (suite.overrides ?? []).map(({ match }) => match.some((glob) => names(glob, test)))
    if (!applies.includes(true)) return suite
    const ofSuite = made.get(suite) ?? new Map<string, Definition>()
    const definition =
      ofSuite.get(applies.join()) ??
      withOverrides(
        suite,
        (suite.overrides ?? []).filter((_, at) => applies[at]),
      )
    made.set(suite, ofSuite.set(applies.join(), definition))
    return definition
  }
}

function withOverrides(suite: Definition, by: readonly Override[]): Definition {
  const writerOf = (key: keyof Settings): Override | undefined =>
    by.findLast(({ settings }) => key in settings)
  const definition: Definition = {
    ...suite,
    settings: by.reduce((below, { settings }) => overlaid(below, settings), suite.settings),
    isWritten: (key) => writerOf(key) !== undefined || suite.isWritten?.(key) === true,
    where: (key) => (writerOf(key) ?? suite).where(key),
    overridden: { suite, by },
  }
  checkDefinition(definition)
  return definition
}

/** The rules of an override also win over those of an output, or a tighter tolerance could go unused. */
function overlaid(below: Settings, above: Settings): Settings {
  const outputs = outputEntries(below).map(([name, output]) => [
    name,
    { ...output, compare: output.compare && { ...output.compare, ...above.compare } },
  ])
  return layered({ ...below, outputs: below.outputs && Object.fromEntries(outputs) }, above)
}

/**
 * Warns of overrides that do nothing. An override at the top of oracle.yml is in use if it names a test of any
 * suite.
 */
export function unusedOverrides(all: readonly Test[]): Warning[] {
  const suites = [...new Set(all.map(({ definition }) => suiteOf(definition)))].filter(
    ({ overrides }) => overrides?.length,
  )
  if (suites.length === 0) return []
  const names = namingAmong(all)
  const entries = suites.flatMap((suite) => {
    const tests = all.filter(({ definition }) => suiteOf(definition) === suite)
    return (suite.overrides ?? []).flatMap(({ match, where }) =>
      match.map((glob) => ({ place: where('match'), glob, suite, tests })),
    )
  })
  const unmatched = groupBy(entries, ({ place, glob }) => [place, glob]).flatMap((group) => {
    const [{ place, glob }, tests] = [group[0], group.flatMap((entry) => entry.tests)]
    if (tests.some((test) => names(glob, test))) return []
    const guess = nearest(
      glob,
      tests.map(({ id }) => id),
    )
    const fixOfGlob = guess ? `Did you mean "${guess}"?` : 'Fix it, or remove it; --list shows the ids'
    const fix = glob.startsWith('!')
      ? 'It cannot leave tests out with "!"; name those that it is for'
      : fixOfGlob
    const found = warning('unused-override', `${place}: "${glob}" in "overrides" names no test. ${fix}`)
    return withoutAllowed(
      [found],
      group.flatMap(({ suite }) => suite.settings.allow ?? []),
    )
  })
  return [...unmatched, ...suites.flatMap(emptyOverrides), ...outdatedCopies(all)]
}

/**
 * To give one output of one test its own rules, an override must repeat all of the suite's `outputs`. This warns
 * when such a copy lacks an output that the suite has. An override that sets no rules, or names other files, is
 * not a copy.
 */
function outdatedCopies(all: readonly Test[]): Warning[] {
  const warnings = [...new Set(all.map(({ definition }) => definition))].flatMap((definition) => {
    const writer = definition.overridden?.by.findLast(({ settings }) => settings.outputs)
    if (!writer) return []
    const ofSuite = new Map(outputEntries(suiteOf(definition).settings))
    const own = new Map(outputEntries(writer.settings))
    const isCopy =
      [...own].every(([key, { oracle }]) => ofSuite.has(key) && ofSuite.get(key)?.oracle === oracle) &&
      [...own].some(([key, { compare }]) => compare && !isDeepStrictEqual(compare, ofSuite.get(key)?.compare))
    const lacking = [...ofSuite.keys()].filter((key) => !own.has(key)).map((key) => `"${key}"`)
    if (!isCopy || lacking.length === 0) return []
    const message = `${writer.where('outputs')}: this entry of "overrides" repeats the suite's "outputs" without ${listed(lacking)}, so its tests do not compare that. Add it to the entry, or give the entry "allow: [unused-override]"`
    return withoutAllowed([warning('unused-override', message)], definition.settings.allow)
  })
  return groupBy(warnings, ({ message }) => message).map(([first]) => first)
}

function emptyOverrides({ overrides = [], settings: { allow } }: Definition): Warning[] {
  const warnings = overrides
    .filter(({ match, settings }) => match.length === 0 || Object.keys(settings).length === 0)
    .map(({ match, where }) =>
      warning(
        'unused-override',
        `${where('match')}: this entry of "overrides" ${match.length === 0 ? 'names no test' : 'sets nothing'}. Complete it, or remove it`,
      ),
    )
  return withoutAllowed(warnings, allow)
}
