import { posix } from 'node:path'
import { isFlat } from './find-pairings.js'
import { roleByName, withoutExpectedWord } from './name-roles.js'
import type { FilePairing } from './pairing.js'
import { type SuiteFiles, shortTemplate } from './suite-files.js'

/** One way to run the tests of a suite. */
export interface Invocation {
  /** What follows the program in the command. */
  readonly words: readonly string[]
  readonly stdin?: string
  /** Where the program runs: in the folder where `init` was typed, beside its input, or in a scratch folder. */
  readonly place: 'caller' | 'beside' | 'scratch'
  readonly copy?: string
  /** The file that the oracle is compared with, in place of stdout. */
  readonly writes?: string
  /** Further files that the program writes, with their oracles. */
  readonly results?: readonly (readonly [name: string, oracles: FilePairing])[]
  readonly stderr?: 'merge' | 'ignore'
  readonly exit?: readonly number[] | 'any'
}

/** The ways to give the program its input, likeliest first. All compare stdout. */
export function stdoutInvocations(suiteFiles: SuiteFiles, program: string): Invocation[] {
  const flat = isFlat(suiteFiles.main) && ({ exit: 'any', stderr: 'merge' } as const)
  const places =
    suiteFiles.main.shape === 'case-folder'
      ? (['beside', 'caller'] as const)
      : (['caller', 'beside'] as const)
  return places.flatMap((place) =>
    waysToGiveInput(suiteFiles, program, place).map((delivery) => ({ ...delivery, place, ...flat })),
  )
}

/** The ways to run the program in a scratch folder, where it may write the file that the oracle is a copy of. */
export function scratchInvocations(suiteFiles: SuiteFiles, program: string): Invocation[] {
  const { main } = suiteFiles
  if (main.shape === 'inline') return []
  const folder = {
    named: '{dir}',
    'case-file': '{dir}',
    'case-folder': '{input}',
    numbered: posix.dirname(main.kind),
  }[main.shape]
  const copies =
    main.shape === 'named' || main.shape === 'numbered'
      ? [inputOf(suiteFiles), `${folder}/*`]
      : [`${folder}/*`]
  const byStem = main.shape === 'named' && !namesInput(program) ? [{ words: ['{stem}'] }] : []
  return copies.flatMap((copy) =>
    [...waysToGiveInput(suiteFiles, program, 'scratch').slice(0, 3), ...byStem].map(
      (delivery): Invocation => ({ ...delivery, place: 'scratch', copy }),
    ),
  )
}

/** The name of the file that an oracle may be a saved copy of. */
export function writtenName({ template }: FilePairing): string {
  return withoutExpectedWord(posix.basename(template).replace('{input}', '{name}'))
}

function waysToGiveInput(
  suiteFiles: SuiteFiles,
  program: string,
  place: Invocation['place'],
): Pick<Invocation, 'words' | 'stdin'>[] {
  const { main, data } = suiteFiles
  const input = inputOf(suiteFiles)
  const stdin = suiteFiles.stdin && shortTemplate(suiteFiles.stdin.template, suiteFiles)
  const extras = data.slice(0, 2).map(({ template }) => shortTemplate(template, suiteFiles))
  const word =
    main.shape !== 'numbered' ? input : place === 'caller' ? `{root}/${input}` : posix.basename(input)
  const words = namesInput(program) ? [] : [word]
  const asArgument = { words, stdin }
  const withData = [
    ...extras.map((extra) => ({ words, stdin: extra })),
    ...[stdin ?? [], extras]
      .flat()
      .map((extra) => ({ words: [...words, extra.startsWith('{dir}') ? extra : `{root}/${extra}`] })),
  ]
  if (main.shape === 'case-folder') return [{ words: place === 'caller' ? words : [], stdin }]
  if (namesInput(program)) return [asArgument, ...withData]
  const onStdin = { words: [], stdin: input }
  const isText = stdin === undefined && /(^|[./])(in|input|stdin|txt|sql)$|^input/.test(main.kind)
  const byFixedName = main.shape === 'case-file' && place !== 'caller' ? [{ words: [], stdin }] : []
  const usual =
    isText || (main.shape === 'numbered' && roleByName(main.kind) === 'input')
      ? [onStdin, asArgument]
      : [asArgument, onStdin]
  return [...usual, ...byFixedName, ...withData]
}

function namesInput(program: string): boolean {
  return /\{(input|name|stem|dir)\}/.test(program)
}

function inputOf({ main }: SuiteFiles): string {
  return main.shape === 'numbered' ? main.kind : '{input}'
}
