import { existsSync } from 'node:fs'
import { isAbsolute, posix, resolve } from 'node:path'
import { nearest } from '../base/nearest.js'
import { UsageError } from '../base/usage-error.js'
import { findAlternatives } from './alternatives.js'
import { type Definition, outputEntries } from './definition.js'
import { fileNamePart } from './file-names.js'
import { fill, fillGlob, type PlaceholderValues, placeholdersIn } from './placeholders.js'
import type { OutputSpec } from './test-case.js'

/** The `outputs` of one test, with placeholders filled and rules layered. */
export function outputsOf(
  definition: Definition,
  root: string,
  values: PlaceholderValues,
  errFile: string,
): OutputSpec[] {
  const { settings, preset } = definition
  return outputEntries(settings).map(
    ([key, { oracle = '{input}', pattern, alternatives, optional, compare, allow }]) => {
      const diffsStem = key === 'stdout' && preset?.diffsStem ? fill(preset.diffsStem, values) : undefined
      const path = resolve(root, fill(oracle, values))
      requireOnePath(oracle, path, definition, values)
      const source = sourceOf(key, definition, values)
      return {
        oracle: path,
        ...source,
        rules: compare ? { ...settings.compare, ...compare } : (settings.compare ?? {}),
        diffsStem: diffsStem && resolve(root, diffsStem),
        ...(alternatives && { alternatives: findAlternatives(alternatives, definition, root, values) }),
        ...(allow && { allow }),
        ...(optional && { optional }),
        ...(pattern !== undefined && {
          inline: {
            regex: pattern,
            lines: [],
            lineNumbers: [],
            failureStem: errFile.slice(0, -'err'.length) + fileNamePart(source.name),
          },
        }),
      }
    },
  )
}

/** A wildcard, a shell variable or a misspelt placeholder would be taken literally, and a new oracle recorded under that name. */
function requireOnePath(
  template: string,
  path: string,
  { where }: Definition,
  values: PlaceholderValues,
): void {
  if (/^(~|\$\{?\w+\}?)\//.test(template) && !existsSync(path)) {
    throw new UsageError(
      `${where('outputs')}: the oracle "${template}" would be taken literally, as no shell expands ~ or $ there. Write the whole path, or one from the test folder.`,
    )
  }
  const unknown = placeholdersIn(template).find((name) => !(name in values) && name !== 'args')
  if ((unknown === undefined && !/[*?]/.test(template)) || existsSync(path)) return
  const guess = unknown && nearest(unknown, Object.keys(values))
  const problem =
    unknown === undefined
      ? 'holds a wildcard, but must name one file, or for a glob one folder. Use placeholders such as {stem}'
      : `holds {${unknown}}, which is not a placeholder here. ${guess ? `Did you mean {${guess}}?` : 'Remove it'}`
  throw new UsageError(`${where('outputs')}: the oracle "${template}" ${problem.replace(/(?<!\?)$/, '.')}`)
}

function sourceOf(
  key: string,
  { settings, where }: Definition,
  values: PlaceholderValues,
): Pick<OutputSpec, 'kind' | 'name' | 'pattern'> {
  if (key === 'stdout' || key === 'stderr') return { kind: key, name: key }
  const { base, pattern } = fillGlob(key.replace(/^\{work\}\//, '').replace(/\/$/, '/**'), values)
  const name = posix.normalize(base)
  if (settings.command !== undefined && (isAbsolute(name) || name.split('/')[0] === '..')) {
    throw new UsageError(
      `${where('outputs')}: the output "${key}" is outside the scratch folder, where an old file could pass for a new one. Have the command write it under {work}, or set cwd: "{work}".`,
    )
  }
  return { kind: pattern === undefined ? 'file' : 'glob', name, pattern }
}
