import { basename } from 'node:path'
import { UsageError } from '../../base/usage-error.js'
import { stemOf } from '../../suite/file-names.js'
import type { Observation } from './observe.js'

const LONGEST = 40
const VALID_NAME = /^[\p{L}\p{N}_][\p{L}\p{N}_.-]{0,99}$/u

export function checkName(name: string): void {
  if (VALID_NAME.test(name)) return
  throw new UsageError(
    `"${name}" cannot name a test, as it also names a folder. Use up to 100 letters, digits, "_", "-" and ".".`,
  )
}

/** The program and its first arguments: `python3 tools/heat.py --cells 40 rod.json` gives heat-cells-40-rod. */
export function defaultTestName({ words, programs, callPaths, existing }: Observation): string {
  const start = programs.at(-1)?.word ?? 0
  const parts = words.slice(start).flatMap((text, index) => {
    const isPath = callPaths.mentions.some(({ word, path }) => word === start + index && existing.has(path))
    const shortened =
      isPath && !/\s/.test(text) ? stemOf(text) : text.replace(/\/\S*/g, (path) => basename(path))
    return (index === 0 ? stemOf(text) : shortened).match(/[\p{L}\p{N}_]+(?:\.\d+)?/gu) ?? []
  })
  let name = parts[0]?.slice(0, LONGEST) ?? 'test'
  for (const part of parts.slice(1)) {
    if (name.length + part.length >= LONGEST) break
    name += `-${part}`
  }
  return name
}

export function unusedName(wanted: string, isTaken: (name: string) => boolean): string {
  let name = wanted
  for (let count = 2; isTaken(name); count++) name = `${wanted}-${count}`
  return name
}
