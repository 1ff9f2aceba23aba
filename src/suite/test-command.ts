import { basename, dirname, isAbsolute, join, resolve } from 'node:path'
import { isInside, relativePath } from '../base/paths.js'
import type { CommandContext } from '../compare/index.js'
import { fillCommand } from '../process/fill-command.js'
import type { ShellName } from '../process/shell-names.js'
import type { Copy } from './copies.js'
import type { Definition } from './definition.js'
import { fill, type PlaceholderValues } from './placeholders.js'

export const DEFAULT_TIMEOUT_SECONDS = 300

/** Text that may name the test's scratch folder, which does not exist until the test runs. */
interface WorkTemplate {
  /** The text as it was written, with its placeholders. */
  readonly template: string
  readonly usesWork: boolean
  resolve(work: string): string
}

/** What a test runs, and where. */
export interface TestCommand {
  /** Absent when existing files are compared. */
  readonly command?: WorkTemplate
  readonly cwd: WorkTemplate
  readonly env: Readonly<Record<string, WorkTemplate>>
  readonly shell?: ShellName
  /** The placeholders and variables for filters and checkers, which run in the test folder whatever `cwd` is. */
  readonly valuesFromRoot: CommandContext['fromSuite']
}

export function testCommandOf(
  { definition: { settings }, input }: { readonly definition: Definition; readonly input?: string },
  root: string,
  values: PlaceholderValues,
  copies: readonly Copy[],
): TestCommand {
  const cwd = workTemplate(settings.cwd ?? '.', (text, work) =>
    resolve(root, fill(text, { work, ...values })),
  )
  const atRunTime = (work: string): PlaceholderValues => ({
    work,
    ...values,
    ...seenFromCwd(input, copies, cwd, work),
  })
  const env = Object.entries(settings.env ?? {}).map(
    ([name, value]) => [name, workTemplate(value, (text, work) => fill(text, atRunTime(work)))] as const,
  )
  return {
    command:
      settings.command === undefined
        ? undefined
        : workTemplate(settings.command, (text, work) => fillCommand(text, atRunTime(work), settings.shell)),
    cwd,
    env: Object.fromEntries(env),
    shell: settings.shell,
    valuesFromRoot: (work) => {
      const inRoot = { template: '.', usesWork: false, resolve: () => root }
      const placeholders = { work, ...values, ...seenFromCwd(input, copies, inRoot, work) }
      const variables = Object.entries(settings.env ?? {}).map(([name, text]) => [
        name,
        fill(text, placeholders),
      ])
      return { placeholders, variables: Object.fromEntries(variables) }
    },
  }
}

function workTemplate(template: string, render: (template: string, work: string) => string): WorkTemplate {
  return { template, usesWork: template.includes('{work}'), resolve: (work) => render(template, work) }
}

/** `{input}` and `{dir}` as seen from `cwd`. They are relative, to keep this machine's folders out of the output. */
function seenFromCwd(
  input: string | undefined,
  copies: readonly Copy[],
  cwd: WorkTemplate,
  work: string,
): PlaceholderValues {
  if (input === undefined) return {}
  const folder = cwd.resolve(work)
  const copy = cwd.usesWork ? copyOf(input, copies) : undefined
  const file = copy === undefined ? input : join(work, copy)
  const shown = (path: string): string => {
    const route = cwd.usesWork && !isInside(work, path) ? path : relativePath(folder, path)
    return route.startsWith('-') && !isAbsolute(route) ? `./${route}` : route
  }
  return { input: shown(file), dir: shown(dirname(file)) }
}

/** Where the input lands in the scratch folder. A folder is copied file by file, under its own name. */
function copyOf(input: string, copies: readonly Copy[]): string | undefined {
  const isInCopiedFolder = ({ from, to }: Copy): boolean =>
    isInside(input, from) && join(dirname(input), to) === from
  return (
    copies.find(({ from }) => from === input)?.to ??
    (copies.some(isInCopiedFolder) ? basename(input) : undefined)
  )
}
