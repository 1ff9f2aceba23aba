import { counted } from '../../base/display.js'
import type { FoundLayout } from './find-layout.js'
import { isFlat } from './find-pairings.js'
import { namesOracle } from './name-roles.js'
import type { UnusedFiles } from './unused-files.js'

/** Notes on what a new oracle.yml leaves unchecked or only guesses, for the user to review. */
export function layoutNotes(
  { config, suites, results, isTooLargeToTry }: FoundLayout,
  unusedFiles?: UnusedFiles,
): string[] {
  const { warned = [], expected = [], inputs = [] } = unusedFiles ?? {}
  const others = warned.filter((file) => !expected.includes(file))
  const notes = [
    isTooLargeToTry && 'the test folder is too large to copy, so the layout was not tried',
    config.suites?.some(({ overrides }) => overrides) &&
      'some tests match their oracle but exit with an error, so "overrides" expects that of them',
    ...suites.flatMap(({ suiteFiles: { main, alternatives }, invocation: { stderr } }) => [
      stderr === 'ignore' &&
        'the program writes to stderr and the oracles do not hold that, so it is not checked',
      alternatives && `"alternatives" takes ${firstAndOthers(alternatives.files)} for further right answers`,
      main.shape === 'numbered' && 'the tests are listed in "matrix"; add each new one there',
      !namesOracle(main.role) &&
        !isFlat(main) &&
        !results &&
        `no name says which file is the expected output; check that ${main.links[0]?.file} is`,
    ]),
    expected[0] && `found no input for ${firstAndOthers(expected)}, or another oracle for it`,
    inputs[0] && `found no expected output for ${firstAndOthers(inputs)}; see "exclude"`,
    others[0] &&
      `${firstAndOthers(others)} may belong to a test, but no suite has a use for it; see "exclude"`,
  ]
  return [...new Set(notes.filter((note) => typeof note === 'string'))]
}

export function firstAndOthers([first, ...others]: readonly string[]): string {
  return others.length === 0 ? `${first}` : `${first} and ${counted(others.length, 'other file')}`
}
