import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { forThisPlatform, withoutPlatform } from '../suite/file-names.js'
import { escapeGlob, findFiles } from '../suite/find-files.js'
import type { OutputSpec } from '../suite/test-case.js'

/** Where one oracle and its failure files lie. */
export interface Place {
  readonly oracle: string
  readonly bad: string
  readonly diffs: string
}

const FAILURE_ENDING = /\.(bad|diffs)$/

/** `member` is a file of a glob. This platform's own oracle wins where there is one. */
export function placeOf(spec: OutputSpec, member?: string): Place {
  const common = member === undefined ? spec.oracle : join(spec.oracle, member)
  const own = forThisPlatform(common)
  return placeAt(spec, existsSync(own) ? own : common)
}

export function placeAt(spec: OutputSpec, oracle: string): Place {
  return {
    oracle,
    bad: `${oracle}${tagOf(spec)}.bad`,
    diffs: `${spec.diffsStem ?? oracle}${tagOf(spec)}.diffs`,
  }
}

/** The files of a glob that have an oracle on this platform. */
export function recordedMembers(spec: OutputSpec): string[] {
  if (spec.pattern === undefined) return []
  const files = findFiles(spec.oracle, [spec.pattern]).filter((file) => !FAILURE_ENDING.test(file))
  const here = files.filter((file) =>
    [withoutPlatform(file), forThisPlatform(withoutPlatform(file))].includes(file),
  )
  return [...new Set(here.map(withoutPlatform))]
}

/** The places of an output where failure files may lie. */
export function placesWithFailures(spec: OutputSpec): Place[] {
  if (spec.pattern === undefined) return [placeOf(spec)]
  const tag = tagOf(spec)
  const pattern = spec.pattern.replace(/(^|\/)\*\*$/, '$1**/*')
  const members = findFiles(spec.oracle, [`${pattern}${escapeGlob(tag)}.{bad,diffs}`]).map((file) =>
    withoutPlatform(file.slice(0, file.lastIndexOf('.') - tag.length)),
  )
  return [...new Set(members)].map((member) => placeOf(spec, member))
}

function tagOf({ follows }: OutputSpec): string {
  return follows ? `.${follows.tag}` : ''
}
