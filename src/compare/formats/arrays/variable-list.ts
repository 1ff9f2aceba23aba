import type { Content } from '../../../base/content.js'
import { shorten } from '../../../base/display.js'
import type { Rules } from '../../rules/rules.js'
import { ByteSource } from '../reading/byte-source.js'
import { checkLimit, READ_LIMITS } from '../reading/limits.js'
import type { ArrayFile, Reader } from '../reading/reader.js'
import { corrupt, Unreadable } from '../reading/unreadable.js'
import { countOf, type Variable, variableInMemory } from '../reading/variable.js'

/** A variable or an attribute of one side. */
export interface NamedVariable {
  /** The name in messages and in `fields`, such as "temperature", "/grid/x", "temperature@units" or "@title". */
  readonly name: string
  /** The path of the variable. For an attribute, it is the path of the variable or group that has the attribute. */
  readonly path: string
  readonly attribute?: string
  readonly variable: Variable
  readonly count: number
}

export interface VariableList {
  readonly entries: ReadonlyMap<string, NamedVariable>
  readonly bookkeeping: readonly string[]
}

/** Lists the variables of one side for `use`, and keeps the file open until `use` is done. */
export async function withVariableList<Result>(
  reader: Reader,
  content: Content,
  rules: Rules,
  use: (list: VariableList | Unreadable) => Promise<Result>,
): Promise<Result> {
  const source = new ByteSource(content)
  let file: ArrayFile | undefined
  try {
    let list: VariableList | Unreadable
    try {
      file = await reader(source, rules)
      list = { entries: entriesOf(file), bookkeeping: file.bookkeeping ?? [] }
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error
      list = error
    }
    return await use(list)
  } finally {
    file?.close?.()
    source.close()
  }
}

export function variableName(path: string, attribute?: string): string {
  return (path.includes('/') ? `/${path}` : path) + (attribute === undefined ? '' : `@${attribute}`)
}

function entriesOf({ variables, groups = [] }: ArrayFile): Map<string, NamedVariable> {
  const entries = new Map<string, NamedVariable>()
  let values = 0
  const add = (variable: Variable, path: string, attribute?: string): void => {
    const [name, count] = [variableName(path, attribute), countOf(variable.shape)]
    if (entries.has(name)) throw corrupt(`two variables have the name ${shorten(name, 80)}`)
    values += count
    checkLimit(values, READ_LIMITS.values, 'values')
    entries.set(name, { name, path, attribute, variable, count })
    checkLimit(entries.size, READ_LIMITS.variables, 'variables and attributes')
  }
  for (const variable of variables) {
    add(variable, variable.path)
    for (const attribute of variable.attributes ?? []) add(attribute, variable.path, attribute.path)
  }
  const parents = new Set([...variables, ...groups].flatMap(({ path }) => ancestorsOf(path)))
  for (const { path, attributes } of groups) {
    for (const attribute of attributes) add(attribute, path, attribute.path)
    // An empty group is listed as a variable, because nothing else would show that it is missing or extra.
    const isEmpty = path !== '' && !parents.has(path) && !entries.has(variableName(path))
    if (isEmpty) add(variableInMemory(path, [], { typeName: 'empty group' }), path)
  }
  return entries
}

/** The paths of the groups that hold `path`, the nearest first. */
export function ancestorsOf(path: string): string[] {
  return [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index)).reverse()
}
