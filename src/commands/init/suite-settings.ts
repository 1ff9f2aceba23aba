import { posix } from 'node:path'
import type { Settings } from '../../suite/config-schema.js'
import type { Invocation } from './invocations.js'
import type { FilePairing } from './pairing.js'
import { type SuiteFiles, shortTemplate } from './suite-files.js'

/**
 * A suite's settings, without those that select its inputs. `caller` is the folder where `init` was typed,
 * relative to the test folder.
 */
export function settingsOf(
  suiteFiles: SuiteFiles,
  invocation: Invocation,
  program: string,
  caller: string,
): Settings {
  const { main, tests, args, exit, stderr, alternatives } = suiteFiles
  const { words, place, writes = 'stdout', results = [] } = invocation
  const isInline = main.shape === 'inline'
  const path = ({ template }: FilePairing): string => shortTemplate(template, suiteFiles)
  const output = (oracles: FilePairing, more?: string): NonNullable<Settings['outputs']>[string] => {
    if (isInline) return { pattern: oracles.template }
    const isOptional = oracles.links.length < tests.length
    if (!isOptional && more === undefined) return path(oracles)
    return {
      oracle: path(oracles),
      alternatives: more === undefined ? undefined : [shortTemplate(more, suiteFiles)],
      optional: isOptional || undefined,
    }
  }
  const beside =
    { 'case-folder': '{input}', numbered: posix.dirname(main.kind) }[main.shape as string] ?? '{dir}'
  const cwd = { caller, beside, scratch: '{work}' }[place]
  const checksStderr = stderr !== undefined && invocation.stderr === undefined
  const statuses = typeof invocation.exit === 'object' ? [...invocation.exit] : invocation.exit
  const command =
    main.shape === 'numbered'
      ? program.replaceAll('{input}', place === 'caller' ? `{root}/${main.kind}` : posix.basename(main.kind))
      : program
  return {
    command: [
      command === program ? '{program}' : command,
      ...(args && !program.includes('{args}') ? ['{args}'] : []),
      ...words,
    ].join(' '),
    cwd: cwd === '.' ? undefined : cwd,
    copy: invocation.copy === undefined ? undefined : [invocation.copy],
    stdin: invocation.stdin,
    args: args && (isInline ? { pattern: args.template } : path(args)),
    exit: statuses ?? (exit && (isInline ? { pattern: exit.template } : { file: path(exit) })),
    stderr: invocation.stderr,
    outputs: {
      [writes]: output(main, alternatives?.glob),
      ...Object.fromEntries(results.map(([name, oracles]) => [name, output(oracles)])),
      ...(checksStderr && { stderr: output(stderr) }),
    },
  }
}
