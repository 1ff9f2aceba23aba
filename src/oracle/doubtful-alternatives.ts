import { basename, parse } from 'node:path'
import { groupBy } from '../base/group-by.js'
import { relativePath, shownPath } from '../base/paths.js'
import { type Warning, withoutAllowed } from '../base/warning.js'
import { globMatcher } from '../suite/find-files.js'
import { mainOracleGlobsOf } from '../suite/oracle-globs.js'
import type { Alternative } from '../suite/output-spec.js'
import type { Suite } from '../suite/test-case.js'
import { warning } from '../suite/warning-codes.js'
import { formerRoles } from './orphans.js'

/**
 * Warns of alternatives that may be the oracle of a deleted test, as `a_big.out` may be under `{stem}_*.out`. They
 * still count as alternatives, since a verdict must not depend on how much git history a clone has.
 */
export function doubtfulAlternatives(suite: Suite): Warning[] {
  const { root, tests, definitions } = suite
  const all = tests.flatMap((test) =>
    test.outputs.flatMap(({ oracle, alternatives = [] }) =>
      alternatives.map((alternative) => ({ ...alternative, oracle, test })),
    ),
  )
  if (all.length === 0) return []
  const couldBeOracle = globMatcher(definitions.flatMap(mainOracleGlobsOf))
  const suspects = all.filter(
    ({ path, glob }) => /[*?[]/.test(glob) && couldBeOracle(relativePath(root, path)),
  )
  if (suspects.length === 0) return []
  const former = formerRoles(suite)
  return groupBy(suspects, ({ path }) => path).flatMap(([{ oracle, test, ...alternative }]) => {
    const owner = former.oracleAt(alternative.path)?.test.id
    if (owner === undefined && !wildcardMatchesWord(alternative, oracle)) return []
    const suspicion =
      owner === undefined ? 'may be the oracle of a test that is gone' : `was the oracle of "${owner}"`
    const text = `${shownPath(alternative.path)} ${suspicion}, but "${alternative.glob}" makes it a right answer of "${test.id}". If it is none, delete it. If it is one, name it in "alternatives" without a wildcard`
    return withoutAllowed([warning('doubtful-alternative', text)], test.allow)
  })
}

/** Whether a wildcard matched a word, as in `a_big.out`. A real alternative is usually numbered, as in `a_1.out`. */
function wildcardMatchesWord({ path, glob }: Alternative, oracle: string): boolean {
  const added = parse(path).name.replace(parse(oracle).name, '')
  const words = added.match(/\p{L}+/gu) ?? []
  const spelt = basename(glob).replace(/\{[\w-]+\}|\.\w+$/g, ' ')
  return glob.includes('*') && words.some((word) => !spelt.includes(word))
}
