/** A piece of a script, as it is written. */
export interface ShellWord {
  readonly text: string
  readonly start: number
}

export interface Command {
  readonly start: number
  readonly end: number
  /** The program and its arguments. None for a compound command, or for assignments alone. */
  readonly words: readonly ShellWord[]
  readonly isCompound: boolean
  /** Lists whose failure `set -e` would act on, such as the body of a loop. */
  readonly bodies: readonly List[]
  /** Lists whose status is tested, as after `if`. */
  readonly conditions: readonly List[]
  /** Lists whose status may be an answer, or be dropped: `$(...)`, and the body of a function. */
  readonly queries: readonly List[]
}

export interface Pipeline {
  readonly stages: readonly Command[]
  readonly isNegated: boolean
  /** `&&`, `||`, `;`, `&` or a line break; empty where nothing follows. */
  readonly separator: string
}

export type List = readonly Pipeline[]

export interface Script {
  readonly text: string
  readonly list: List
  /** The names of the functions that it defines. */
  readonly functions: ReadonlySet<string>
}

/** Puts text before the character at an offset. */
export type Insertion = readonly [offset: number, text: string]

/** What dash runs by itself, and so never looks for on PATH. Other shells have these too. */
const BUILT_INS = new Set(
  `. : [ alias bg break cd chdir command continue echo eval exec exit export false fc fg getopts hash jobs kill
  local printf pwd read readonly return set shift test times trap true type ulimit umask unalias unset wait`.split(
    /\s+/,
  ),
)

export function unquoted(word: string): string {
  return word.replace(/'([^']*)'|"([^"]*)"|\\(.)/g, '$1$2$3')
}

/** The first word of a simple command, without its quotes. */
export function commandNameOf({ words: [first] }: Command): string | undefined {
  return first && unquoted(first.text)
}

/** Whether a command starts a program, and is no part of the shell or the script. */
export function startsProgram(command: Command, { functions }: Script): boolean {
  const name = commandNameOf(command)
  return name !== undefined && !BUILT_INS.has(name) && !functions.has(name)
}

export function isLoop({ start, end }: Command, { text }: Script): boolean {
  return /^(for|while|until)\b/.test(text.slice(start, end))
}

/** Every pipeline, at any depth. */
export function pipelinesIn(list: List): Pipeline[] {
  return list.flatMap((pipeline) => [
    pipeline,
    ...pipeline.stages.flatMap(({ bodies, conditions, queries }) =>
      [...queries, ...conditions, ...bodies].flatMap(pipelinesIn),
    ),
  ])
}

/** Insertions at one offset keep their order. */
export function withInsertions(text: string, insertions: readonly Insertion[]): string {
  let result = ''
  let from = 0
  for (const [offset, inserted] of insertions.toSorted(([a], [b]) => a - b)) {
    result += text.slice(from, offset) + inserted
    from = offset
  }
  return result + text.slice(from)
}

/** Every simple command with this name, at any depth. */
export function commandsNamed(name: string, { list }: Script): Command[] {
  return pipelinesIn(list).flatMap(({ stages }) => stages.filter((stage) => commandNameOf(stage) === name))
}
