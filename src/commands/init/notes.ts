import { counted } from '../../base/display.js'
import { isFlat } from './find-pairings.js'
import type { Layout } from './layout.js'
import type { LeftOver } from './left-over.js'
import { namesOracle } from './name-roles.js'

/** What the user should check in a new oracle.yml: all that it leaves unchecked, or only guesses. */
export function layoutNotes(
  { config, suites, results, isTooLargeToTry }: Layout,
  leftOver?: LeftOver,
): string[] {
  const { warned = [], expected = [], inputs = [] } = leftOver ?? {}
  const others = warned.filter((file) => !expected.includes(file))
  const notes = [
    isTooLargeToTry && 'the test folder is too large to copy, so the layout was not tried',
    config.suites?.some(({ overrides }) => overrides) &&
      'some tests match their oracle but exit with an error, so "overrides" expects that of them',
    ...suites.flatMap(({ family: { main, alternatives }, invocation: { stderr } }) => [
      stderr === 'ignore' &&
        'the program writes to stderr and the oracles do not hold that, so it is not checked',
      alternatives && `"alternatives" takes ${some(alternatives.files)} for further right answers`,
      main.shape === 'numbered' && 'the tests are listed in "matrix"; add each new one there',
      !namesOracle(main.role) &&
        !isFlat(main) &&
        !results &&
        `no name says which file is the expected output; check that ${main.links[0]?.file} is`,
    ]),
    expected[0] && `found no input for ${some(expected)}, or another oracle for it`,
    inputs[0] && `found no expected output for ${some(inputs)}; see "exclude"`,
    others[0] && `${some(others)} may belong to a test, but no suite has a use for it; see "exclude"`,
  ]
  return [...new Set(notes.filter((note) => typeof note === 'string'))]
}

export function some([first, ...others]: readonly string[]): string {
  return others.length === 0 ? `${first}` : `${first} and ${counted(others.length, 'other file')}`
}
