import { listed } from '../base/display.js'
import { groupBy } from '../base/group-by.js'
import { shownPath } from '../base/paths.js'
import { statOrNothing } from '../base/stat.js'
import { type Warning, withoutAllowed } from '../base/warning.js'
import type { Candidate } from './candidates.js'
import type { Settings } from './config-schema.js'
import { copyMatches } from './copies.js'
import { type Definition, outputEntries } from './definition.js'
import { exitSourceOf } from './expected-exit.js'
import { isNegation, pathMatcher } from './find-inputs.js'
import { placeholdersIn } from './placeholders.js'
import type { Draft } from './shared-oracles.js'
import type { TestCase } from './test-case.js'
import { warning } from './warning-codes.js'

/** One suite of oracle.yml with its tests, and the inputs that it excludes. */
interface ExpandedSuite {
  readonly definition: Definition
  readonly drafts: readonly Draft[]
  readonly candidates: readonly Candidate[]
}

/** One value of a setting in one suite, and whether it did anything there. */
interface SettingUse {
  readonly definition: Definition
  readonly hasEffect: boolean
  readonly warning: Warning
}

const COMMAND_KEYS = ['stdin', 'args', 'copy', 'exit', 'skip-exit', 'cwd'] as const

/** Warns of settings that have no effect. A setting at the top of oracle.yml is in use if any suite uses it. */
export function unusedSettings(
  expansions: readonly ExpandedSuite[],
  tests: readonly TestCase[],
  root: string,
): Warning[] {
  const byId = new Map(tests.map((test) => [test.id, test]))
  const uses = expansions.flatMap((expansion) => {
    // Tests are grouped by their overrides, as each group has settings of its own.
    const groups = new Map<Definition, Draft[]>()
    for (const { candidate, test } of expansion.drafts) {
      const drafts = groups.get(candidate.definition) ?? []
      drafts.push({ candidate, test: byId.get(test.id) ?? test })
      groups.set(candidate.definition, drafts)
    }
    const ofSuite = [...groups.values()].flat()
    return [...groups].flatMap(([definition, drafts]) => [
      ...usesOf({ ...expansion, definition, drafts }, root),
      ...expectationUses(definition, drafts, ofSuite),
    ])
  })
  return groupBy(uses, (use) => use.warning)
    .filter((group) => !group.some(({ hasEffect }) => hasEffect))
    .flatMap((group) =>
      withoutAllowed(
        [group[0].warning],
        group.flatMap(({ definition }) => definition.settings.allow ?? []),
      ),
    )
}

/**
 * The uses of the settings that say what a test expects. An override repeats its suite's `outputs`, so those are
 * in use if any test `ofSuite` uses them.
 */
function expectationUses(
  definition: Definition,
  drafts: readonly Draft[],
  ofSuite: readonly Draft[],
): SettingUse[] {
  const { settings, where } = definition
  const use = (
    code: 'unused-glob' | 'unused-setting',
    key: keyof Settings,
    text: string,
    isUsedBy: (test: TestCase) => unknown,
  ): SettingUse => ({
    definition,
    hasEffect: (key === 'outputs' ? ofSuite : drafts).some(({ test }) => isUsedBy(test)),
    warning: warning(code, `${where(key)}: ${text}`),
  })
  const exit = settings.command === undefined ? undefined : exitSourceOf(settings)
  const exitSource =
    exit?.file === undefined ? `pattern "${exit?.pattern}" matches` : `file "${exit.file}" exists`
  return [
    ...(exit
      ? [
          use(
            'unused-setting',
            'exit',
            `the exit ${exitSource} for no test, so all expect 0. Fix it, or remove "exit"`,
            ({ isExitStated }) => isExitStated,
          ),
        ]
      : []),
    ...(settings['skip-exit'] === undefined || settings.command === undefined
      ? []
      : [
          use(
            'unused-setting',
            'skip-exit',
            `"exit" expects status ${settings['skip-exit']}, so it skips no test. Remove one of the two`,
            ({ skipExit }) => skipExit,
          ),
        ]),
    ...outputEntries(settings).flatMap(([name, { alternatives = [], pattern }]) => [
      ...alternatives.map((glob) =>
        use(
          'unused-glob',
          'outputs',
          `"${glob}" in "alternatives" matches no further oracle for any test. Fix the glob, or remove it`,
          ({ outputs }) =>
            outputs.some((output) => output.alternatives?.some((found) => found.glob === glob)),
        ),
      ),
      ...(pattern === undefined
        ? []
        : [
            use(
              'unused-setting',
              'outputs',
              `the pattern "${pattern}" matches in no input, so ${name} must always be empty. Fix the pattern`,
              ({ outputs }) =>
                outputs.some(({ inline }) => inline?.regex === pattern && inline.lines.length > 0),
            ),
          ]),
    ]),
  ]
}

function usesOf(expansion: ExpandedSuite, root: string): SettingUse[] {
  const { definition, drafts, candidates } = expansion
  const { settings, preset, where, isWritten = () => false } = definition
  const uses: SettingUse[] = []
  const note = (
    code: Parameters<typeof warning>[0],
    key: keyof Settings,
    hasEffect: boolean,
    text: string,
  ): void => {
    uses.push({ definition, hasEffect, warning: warning(code, `${where(key)}: ${text}`) })
  }

  for (const glob of (settings.inputs ?? []).filter((text) => !isNegation(text))) {
    const matches = preset?.sources && pathMatcher([glob])
    const isUsed = candidates.some(
      ({ source }) => matches?.(source.input ?? '') ?? source.globs?.includes(glob),
    )
    note(
      'unused-glob',
      'inputs',
      isUsed,
      `"${glob}" in "inputs" matches no input. Fix the glob, or remove it`,
    )
  }
  for (const template of settings.copy ?? []) {
    const isUsed = drafts.some(({ candidate }) => copyMatches(template, root, candidate.values).length > 0)
    if (!template.includes('{args}'))
      note(
        'unused-glob',
        'copy',
        isUsed,
        `"${template}" in "copy" matches no file for any test. Fix the path`,
      )
  }
  for (const key of COMMAND_KEYS.filter(isWritten)) {
    const text = `"${key}" has no effect without a "command", so existing files are compared. Add the command`
    note('unused-setting', key, settings.command !== undefined, text)
  }
  if (settings.command === undefined) return uses

  if (isWritten('stdin')) {
    const text = `the stdin file "${settings.stdin}" exists for no test, so all read empty input. Fix the path`
    note(
      'unused-stdin',
      'stdin',
      drafts.some(({ test }) => test.stdin !== undefined),
      text,
    )
  }
  const folder = drafts.find(
    ({ test }) =>
      test.stdin !== undefined &&
      (test.stdin !== test.input || test.isFolder) &&
      statOrNothing(test.stdin)?.isDirectory(),
  )?.test.stdin
  if (folder !== undefined)
    note(
      'unused-stdin',
      'stdin',
      false,
      `the stdin file ${shownPath(folder)} is a folder, so nothing can be read from it. Name a file`,
    )
  const hasArgs = drafts.some(({ test }) => test.hasArgs)
  if (isWritten('args')) {
    const source =
      typeof settings.args === 'object'
        ? `pattern "${settings.args.pattern}" matches`
        : `file "${settings.args}" exists`
    const isFound = hasArgs || drafts.some(({ test }) => test.argsFile !== undefined)
    note('unused-args', 'args', isFound, `the args ${source} for no test. Fix it, or remove "args"`)
  }
  // Until {program} is filled in, as with --list, the command does not show all of its placeholders.
  if (placeholdersIn(settings.command).includes('program') && !preset?.sources) return uses
  const reached = new Set(templatesThatRun(settings).flatMap(placeholdersIn))
  if (hasArgs) {
    const text = 'the arguments are never used, as the command has no {args}. Put {args} in it'
    note('unused-args', isWritten('args') ? 'args' : 'command', reached.has('args'), text)
  }
  // A key also has an effect where overrides give each of its values other settings.
  const picksOverride = (key: string): boolean =>
    (settings.matrix?.[key]?.length ?? 0) > 1 &&
    new Set(drafts.map(({ candidate }) => candidate.values[key])).size === 1
  const unused = Object.keys(settings.matrix ?? {}).filter((key) => !reached.has(key) && !picksOverride(key))
  if (unused[0] !== undefined) {
    const suite = settings.name === undefined ? '' : ` of "${settings.name}"`
    const text = `the matrix key ${listed(unused)} never reaches the command${suite}, so every value runs the same thing. Write {${unused[0]}} in the command, or add env: { ${unused[0]}: "{${unused[0]}}" }`
    note('unused-matrix-key', 'matrix', false, text)
  }
  return uses
}

/** The settings through which a placeholder can change what is run or compared. An oracle's path is not one. */
function templatesThatRun(settings: Settings): string[] {
  const outputs = outputEntries(settings)
  const rules = [settings.compare, ...outputs.map(([, { compare }]) => compare)]
  return [
    settings.command,
    settings.cwd,
    settings.stdin,
    settings.args,
    ...Object.values(settings.env ?? {}),
    ...(settings.copy ?? []),
    ...outputs.map(([name]) => name),
    ...rules.flatMap((each) => [each?.filter, each?.checker]),
  ].filter((template) => typeof template === 'string')
}
