import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import { shownPath } from '../base/paths.js'
import { UsageError } from '../base/usage-error.js'
import { argsFromFile, argsFromInput } from './args.js'
import type { Candidate } from './candidates.js'
import { copiesOf } from './copies.js'
import { exitSourceOf, statedExit } from './expected-exit.js'
import { capturesIn } from './input-patterns.js'
import { outputsOf } from './outputs.js'
import { fill, placeholdersIn } from './placeholders.js'
import { suiteCommandOf } from './suite-commands.js'
import type { OutputSpec, TestCase } from './test-case.js'
import { DEFAULT_TIMEOUT_SECONDS, testCommandOf } from './test-command.js'

const DEFAULT_MAX_OUTPUT_BYTES = 2 ** 30

export function makeTest(candidate: Candidate, root: string, knownFailure: boolean = false): TestCase {
  const { id, definition, input, isFolder, errFile, backup } = candidate
  const { settings } = definition
  const argsFile =
    typeof settings.args === 'string' ? companionFile(candidate, 'args', settings.args, root) : undefined
  const values = { args: argsOf(candidate, argsFile), ...candidate.values }
  const copies = copiesOf(definition, root, values)
  const outputs = (
    values.args === '' && !namesArgs(candidate)
      ? candidate.outputs
      : outputsOf(definition, root, values, errFile)
  ).map(withInlineLines)
  const exitTemplate = exitSourceOf(settings)?.file
  const exitFile =
    exitTemplate === undefined ? undefined : companionFile(candidate, 'exit', exitTemplate, root)
  const skipExit = settings['skip-exit']
  const exit = statedExit(settings, input, exitFile)

  return {
    id,
    input,
    isFolder,
    ...testCommandOf(candidate, root, values, copies),
    stdin:
      settings.stdin === undefined
        ? undefined
        : companionFile({ ...candidate, values }, 'stdin', settings.stdin, root),
    argsFile,
    exitFile,
    hasArgs: values.args !== '',
    isCompareOnly: settings.command === undefined,
    copies,
    exit: exit ?? [0],
    skipExit: typeof exit === 'object' && exit.includes(skipExit ?? 0) ? undefined : skipExit,
    requires: suiteCommandOf('requires', candidate, root, values),
    setup: suiteCommandOf('setup', candidate, root, values),
    isExitStated: exit !== undefined,
    stderr: outputs.some(({ kind }) => kind === 'stderr') ? 'output' : (settings.stderr ?? 'fail'),
    outputs,
    checksNothing: outputs.length === 0 && settings.exit === undefined,
    errFile,
    timeout: settings.timeout ?? DEFAULT_TIMEOUT_SECONDS,
    maxOutput: settings['max-output'] ?? DEFAULT_MAX_OUTPUT_BYTES,
    retries: settings.retries ?? 0,
    serial: settings.serial ?? false,
    locked: settings.locked ?? false,
    knownFailure,
    allow: settings.allow ?? [],
    maskPaths: settings['mask-paths'] ?? true,
    backup,
  }
}

function withInlineLines(output: OutputSpec): OutputSpec {
  const { inline, oracle: input } = output
  if (!inline) return output
  const captures = capturesIn(input, inline.regex)
  const found = captures.flatMap(({ text, line }) =>
    text.split('\n').map((piece, at) => ({ text: piece, line: line + at })),
  )
  return {
    ...output,
    inline: {
      ...inline,
      encoding: captures[0]?.encoding,
      lines: found.map(({ text }) => text),
      lineNumbers: found.map(({ line }) => line),
    },
  }
}

function namesArgs({ outputs }: Candidate): boolean {
  return outputs.some(({ name, oracle, pattern }) =>
    [name, oracle, pattern].some((text) => text?.includes('{args}')),
  )
}

/** Finds a test's stdin, args or exit file. If its path holds a placeholder, some tests may lack the file. */
function companionFile(
  { definition, values, input }: Candidate,
  key: 'stdin' | 'args' | 'exit',
  template: string,
  root: string,
): string | undefined {
  const path = resolve(root, fill(template, values))
  if (path === input || existsSync(path)) return path
  if (placeholdersIn(template).some((name) => name !== 'root' && name in values)) return undefined
  throw new UsageError(
    `${definition.where(key)}: the ${key} file ${shownPath(path)} does not exist. Fix the path.`,
  )
}

function argsOf({ definition, input }: Candidate, argsFile: string | undefined): string {
  const { args } = definition.settings
  if (typeof args === 'object' && input !== undefined) return argsFromInput(input, args.pattern)
  return argsFile === undefined ? '' : argsFromFile(argsFile)
}
