import { isAbsolute, posix, resolve } from 'node:path'
import { UsageError } from '../base/usage-error.js'
import type { Definition } from './definition.js'
import { fill, fillGlob, type Values } from './placeholders.js'
import type { OutputSpec } from './test-case.js'

/** The `outputs` of one test, with placeholders filled and rules layered. */
export function outputsOf(definition: Definition, root: string, values: Values): OutputSpec[] {
  const { settings, preset } = definition
  const entries = Object.entries(settings.outputs ?? {})
  return entries.map(([key, target]) => {
    const { oracle, compare } = typeof target === 'string' ? { oracle: target, compare: undefined } : target
    const diffsStem = key === 'stdout' && preset?.diffsStem ? fill(preset.diffsStem, values) : undefined
    return {
      ...sourceOf(key, definition, values),
      oracle: resolve(root, fill(oracle, values)),
      rules: compare ? { ...settings.compare, ...compare } : (settings.compare ?? {}),
      diffsStem: diffsStem && resolve(root, diffsStem),
    }
  })
}

function sourceOf(
  key: string,
  { settings, where }: Definition,
  values: Values,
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
