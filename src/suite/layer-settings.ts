import type { Settings } from './config-schema.js'

/** The settings of `above`, with those of `below` as defaults. */
export function layered(below: Settings, above: Settings): Settings {
  return {
    ...below,
    ...definedOnly(above),
    env: { ...below.env, ...above.env },
    compare: { ...below.compare, ...definedOnly(above.compare ?? {}) },
    allow: [...(below.allow ?? []), ...(above.allow ?? [])],
    'known-failures': [...(below['known-failures'] ?? []), ...(above['known-failures'] ?? [])],
  }
}

function definedOnly<Entries extends object>(entries: Entries): Partial<Entries> {
  return Object.fromEntries(
    Object.entries(entries).filter(([, value]) => value !== undefined),
  ) as Partial<Entries>
}
