import * as v from 'valibot'
import { nearest } from '../base/nearest.js'
import type { Warning, WarningCodes } from '../base/warning.js'
import { RULE_WARNINGS } from '../compare/index.js'
import { COMMAND_WARNINGS } from '../process/warning-codes.js'

/** Warnings about a test folder, its settings and its files. */
const SUITE_WARNINGS = {
  'unused-glob': 'A glob in `inputs`, `exclude`, `copy` or `alternatives` matches nothing.',
  'unused-stdin': 'No test has the file that `stdin` names, so all read empty input.',
  'unused-args': 'No test has the arguments that `args` names, or the command has no `{args}` to take them.',
  'unused-matrix-key': 'A key of `matrix` never reaches the program, so every value runs the same thing.',
  'unused-known-failure': 'An entry of `known-failures` names no test.',
  'unused-override':
    'An entry of `overrides` names no test, sets nothing, or repeats the `outputs` of its suite and misses one.',
  'unused-setting':
    'A setting has no effect, as when a suite has no command, or a `pattern` matches in no input.',
  'unused-flag': 'A flag or Action input applies to no test, as each suite has a value of its own.',
  'known-failure-passes': 'A known failure passes. While it stays on the list, it can break again unnoticed.',
  'test-left-out': 'A file looks like a test, but does not run.',
  'expected-file-unused': 'A file looks like the expected output of a test, but differs from its oracle.',
  'nested-config': 'A subfolder has an `oracle.yml` of its own, which this run does not read.',
  'unread-config':
    'A folder above has an `oracle.yml` for these tests, or a file has nearly that name. This run does not read it.',
  orphan: 'An oracle has no test. Its input may have been renamed or deleted.',
  'doubtful-alternative': 'A file that `alternatives` matches may be the oracle of a test that is gone.',
  'stale-result': 'A suite with no command compares a result that is older than its input.',
  'hidden-output': 'The program writes a hidden file in an output folder, where wildcards pass over it.',
  'platform-name':
    'A glob matches both `a.log` and `a.linux.log`. If the second were no longer written, its oracle would pass for the Linux version of the first.',
  'original-changed': 'A file that `record` saved a copy of has changed, and may be part of the program.',
  'lfs-pointer': 'An input or oracle is a Git LFS pointer, and not the file itself.',
  'shards-differ': 'The shards of one run had different flags, settings or platforms.',
} satisfies WarningCodes

export const WARNING_CODES: WarningCodes = { ...SUITE_WARNINGS, ...COMMAND_WARNINGS, ...RULE_WARNINGS }

export function warning(code: keyof typeof SUITE_WARNINGS, message: string): Warning {
  return { code, message }
}

/** What a code must be, worded to follow "must be". */
export function codeForm(given: unknown): string {
  const guess = nearest(String(given), Object.keys(WARNING_CODES))
  return `the code of a warning, such as "${guess ?? 'orphan'}"`
}

const code = v.picklist(Object.keys(WARNING_CODES), ({ input }) => codeForm(input))

/** The codes which say that the rules leave nothing of an output to check. A single output may allow these. */
export const ALL_HIDDEN_CODES: readonly string[] = ['nothing-checked', 'all-lines-ignored']

/** `allow` in oracle.yml and in the library: one code, or a list. */
export const allowSchema: v.GenericSchema<string | string[], string[]> = v.pipe(
  v.union([code, v.array(code)], ({ input }) => codeForm(input)),
  v.transform((value) => [value].flat()),
)
