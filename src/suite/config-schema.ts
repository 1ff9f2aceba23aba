import * as v from 'valibot'
import { BYTE_SIZE_FORM, parseByteSize } from '../base/byte-size.js'
import { dictionary, mapping } from '../base/validate.js'
import { rulesSchema } from '../compare/index.js'
import { SHELL_NAMES } from '../process/shell-names.js'
import { ALL_HIDDEN_CODES, allowSchema } from './warning-codes.js'

function key<Schema extends v.GenericSchema>(
  schema: Schema,
  description: string,
): v.OptionalSchema<v.GenericSchema<v.InferInput<Schema>, v.InferOutput<Schema>>, undefined> {
  return v.optional(v.pipe(schema, v.description(description)))
}

function text(form: string): v.GenericSchema<string> {
  return v.pipe(v.string(form), v.regex(/\S/, form))
}

function oneOrMore(form: string): v.GenericSchema<string | string[], string[]> {
  return v.pipe(
    v.union([text(form), v.array(text(form))], `${form} or a list of them`),
    v.transform((value) => [value].flat()),
  )
}

function wholeNumber(most: number, form: string, least: number = 0): v.GenericSchema<number> {
  return v.pipe(v.number(form), v.integer(form), v.minValue(least, form), v.maxValue(most, form))
}

function isRegex(source: string): boolean {
  try {
    return Boolean(new RegExp(source))
  } catch {
    return false
  }
}

const flag = v.boolean('true or false')
const scalar = v.pipe(v.union([v.string(), v.number(), v.boolean()], 'a single value'), v.transform(String))
const SECONDS = 'a number of seconds, or 0 for none'
const EXIT = 'a number from 0 to 255, a list of them, "nonzero", "any", { file: PATH } or { pattern: REGEX }'
const exitCode = wholeNumber(255, EXIT)
const oraclePath = text('a path')
const regex = v.pipe(text('a regular expression'), v.check(isRegex, 'a valid regular expression'))

const outputSchema = mapping({
  oracle: key(oraclePath, 'The file of saved output that this output must match.'),
  alternatives: key(
    oneOrMore('a glob'),
    'Globs of other right answers. The output passes if it matches the oracle or any of these.',
  ),
  optional: key(flag, 'The oracle may be absent. The output must then be empty, or not written.'),
  pattern: key(
    regex,
    'Use it in place of "oracle". Each match in the input is one expected line, as with "// expect: (.*)".',
  ),
  compare: v.optional(rulesSchema),
  allow: key(
    v.pipe(
      allowSchema,
      v.check(
        (codes) => codes.every((code) => ALL_HIDDEN_CODES.includes(code)),
        `${ALL_HIDDEN_CODES.join(' or ')}; allow other warnings in the suite`,
      ),
    ),
    'Accepts nothing-checked or all-lines-ignored for this output alone.',
  ),
})

const settings = {
  inputs: key(
    oneOrMore('a glob'),
    'Globs of input files, such as cases/*.dat. Each file is one test. With cases/*/, each folder is.',
  ),
  exclude: key(oneOrMore('a glob'), 'Globs of files that are not inputs.'),
  command: key(
    text('a shell command'),
    'The shell command, such as "./solver {input}". Without one, existing files are compared.',
  ),
  requires: key(text('a shell command'), 'A command that runs once. If it fails, the tests are skipped.'),
  setup: key(
    text('a shell command'),
    'A command that runs once before the tests. If it fails, they are errors.',
  ),
  shell: key(
    v.picklist(SHELL_NAMES, '"sh", "bash" or "cmd"'),
    'The shell that runs commands, filters and checkers. With bash, any line or stage that fails is an error.',
  ),
  stdin: key(text('a path'), 'The file to give on standard input.'),
  args: key(
    v.union(
      [
        text('a path'),
        mapping({ pattern: v.pipe(v.string(), v.check(isRegex, 'a valid regular expression')) }),
      ],
      'a path or { pattern: REGEX }',
    ),
    'Where {args} comes from: a file of shell words, or the first match of a pattern in the input.',
  ),
  matrix: key(
    dictionary(
      v.pipe(v.string(), v.regex(/^[A-Za-z_][\w-]*$/, 'named with letters, digits, _ and -')),
      v.pipe(v.array(scalar, 'a list of values'), v.minLength(1, 'a list of one value or more')),
      'a mapping of names to lists',
    ),
    'Lists of values, such as { cells: [10, 40] }. Each combination is a test, and {cells} gives its value.',
  ),
  env: key(
    dictionary(
      v.pipe(v.string(), v.regex(/^[^=]+$/, 'named without "="')),
      scalar,
      'a mapping of names to values',
    ),
    'Environment variables to add.',
  ),
  cwd: key(text('a path'), 'The folder to run in. "{work}" is a fresh scratch folder.'),
  copy: key(oneOrMore('a glob'), 'Files, folders or globs to copy into the scratch folder.'),
  'copied-from': key(
    dictionary(text('a path'), text('a path'), 'a mapping of saved copies to their originals'),
    'Written by "record": the original of each saved copy. You get a warning if an original changes.',
  ),
  exit: key(
    v.union(
      [
        exitCode,
        v.pipe(v.array(exitCode), v.minLength(1, EXIT)),
        v.picklist(['nonzero', 'any']),
        mapping({ file: v.optional(text('a path')), pattern: v.optional(regex) }),
      ],
      EXIT,
    ),
    'The exit status to expect. It may come from a file, or from a pattern in the input.',
  ),
  'skip-exit': key(
    wholeNumber(255, 'a number from 1 to 255', 1),
    'The exit status by which a test skips itself.',
  ),
  stderr: key(
    v.picklist(['fail', 'merge', 'ignore'], '"fail", "merge" or "ignore"'),
    'What to do with standard error, unless it is one of the outputs.',
  ),
  outputs: key(
    dictionary(
      text('named'),
      v.union([oraclePath, outputSchema], 'an oracle path or { oracle, compare }'),
      'a mapping such as { stdout: "{input}.out" }',
    ),
    'What to compare: stdout, stderr, or a file or glob in the scratch folder, each mapped to its oracle.',
  ),
  compare: key(
    rulesSchema,
    'What may differ between an output and its oracle, such as { rel-tolerance: 1e-9 }.',
  ),
  timeout: key(
    v.pipe(v.number(SECONDS), v.minValue(0, SECONDS)),
    'Seconds that a test may run; 0 for no limit.',
  ),
  'max-output': key(
    v.pipe(
      v.union([v.string(), v.number()], BYTE_SIZE_FORM),
      v.check((size) => parseByteSize(String(size)) !== undefined, BYTE_SIZE_FORM),
      v.transform((size) => parseByteSize(String(size))),
    ),
    'The most that a test may write to one output, such as 50MB.',
  ),
  retries: key(wholeNumber(1000, 'a whole number from 0 to 1000'), 'How often to rerun a test that fails.'),
  serial: key(flag, 'Run these tests one at a time, in order of name, with no other test beside them.'),
  locked: key(flag, 'These oracles are analytical or measured results, so no command may write them.'),
  'known-failures': key(oneOrMore('a glob'), 'Globs of test ids that may fail without failing the run.'),
  allow: key(allowSchema, 'The codes of warnings that you accept, such as [orphan].'),
  'mask-paths': key(
    flag,
    'In text output, replace the paths of the scratch and test folders by <work> and <root>.',
  ),
}

const notForOverrides = v.optional(
  v.never('left out of an override, which cannot change what tests there are'),
)

const overrides = key(
  v.array(
    mapping({
      match: v.pipe(oneOrMore('a glob'), v.description('Globs of test ids.')),
      ...settings,
      inputs: notForOverrides,
      exclude: notForOverrides,
      matrix: notForOverrides,
      'copied-from': notForOverrides,
    }),
    'a list of { match, ... }',
  ),
  'Other settings for the tests that "match" names. Later entries win.',
)

const suiteSchema = mapping({
  name: key(text('text'), 'The start of the ids of its tests.'),
  ...settings,
  overrides,
})

/** oracle.yml. The JSON Schema for editors is generated from this. */
export const configSchema = mapping({
  program: key(text('a shell command'), 'The program under test, as --program gives it.'),
  strict: key(flag, 'Fail the run on any warning that is not allowed.'),
  ...settings,
  overrides,
  suites: key(
    v.pipe(v.array(suiteSchema, 'a list of suites'), v.minLength(1, 'a list of one suite or more')),
    'The suites. Every key beside this one is a default for them.',
  ),
})

export type OutputSettings = v.InferOutput<typeof outputSchema>
export type Config = v.InferOutput<typeof configSchema>
export type Settings = v.InferOutput<typeof suiteSchema>
