import { PLACEHOLDER, type PlaceholderValues } from '../process/fill-command.js'
import { escapeGlob, isGlob } from './find-files.js'

export type { PlaceholderValues }

export const BUILT_IN_PLACEHOLDERS = [
  'input',
  'name',
  'stem',
  'dir',
  'root',
  'work',
  'args',
  'program',
] as const

export function placeholdersIn(template: string): string[] {
  return [...template.matchAll(PLACEHOLDER)].map((match) => match[1] ?? '')
}

/** Fills placeholders in one pass, so braces inside a value stay as they are. So does an unknown placeholder. */
export function fill(
  template: string,
  values: PlaceholderValues,
  encode: (value: string) => string = String,
): string {
  return template.replace(PLACEHOLDER, (whole, name: string) => {
    const value = Object.hasOwn(values, name) ? values[name] : undefined
    return value === undefined ? whole : encode(value)
  })
}

/** Fills a path that may be a glob: `base` is its fixed start, `pattern` the rest. Values never act as globs. */
export function fillGlob(template: string, values: PlaceholderValues): { base: string; pattern?: string } {
  const steps = template.split('/')
  const first = steps.findIndex((step) => isGlob(fill(step, values, () => 'x')))
  if (first < 0) return { base: fill(template, values) }
  return {
    base: fill(steps.slice(0, first).join('/'), values) || (template.startsWith('/') ? '/' : '.'),
    pattern: fill(steps.slice(first).join('/'), values, escapeGlob),
  }
}
