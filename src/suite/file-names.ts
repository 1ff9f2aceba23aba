import { basename, extname } from 'node:path'
import type { OutputSpec } from './output-spec.js'

export const CONFIG_NAMES = ['oracle.yml', 'oracle.yaml'] as const

/** Holds the failure files that have no oracle to lie beside. */
export const ERRORS_FOLDER = 'Errors'

export const FAILURE_ENDING = /\.(bad|diffs|err|bkp)$/

const DOCUMENT =
  /^(readme|licen[cs]e|copying|notes?|todo|changelog|makefile)([._-]|$)|^(CMakeLists|requirements)\.txt$/i

const PLATFORM_MARK = /\.(linux|darwin|win32)(?=(\.[^./\\]*)?$)/

/** Whether a name ends like that of a failure file. Only `FileRoles` can say whether the file is one. */
export function hasFailureEnding(path: string): boolean {
  return FAILURE_ENDING.test(path)
}

/** Whether a file is named like one that a person may keep in any folder, such as a README. */
export function isDocument(path: string): boolean {
  return DOCUMENT.test(basename(path))
}

/** Where a failing test leaves its output, and the explanation. */
export function failureFilesOf(
  { follows, diffsStem, inline }: Pick<OutputSpec, 'follows' | 'diffsStem' | 'inline'>,
  oracle: string,
): { bad: string; diffs: string } {
  if (inline) return { bad: `${inline.failureStem}.bad`, diffs: `${inline.failureStem}.diffs` }
  const tag = follows?.tag ? `.${follows.tag}` : ''
  return { bad: `${oracle}${tag}.bad`, diffs: `${diffsStem ?? oracle}${tag}.diffs` }
}

export function stemOf(path: string): string {
  return basename(path, extname(path))
}

/** `a.out` gives `a.linux.out` on Linux. */
export function forThisPlatform(oracle: string): string {
  const extension = extname(oracle)
  return `${oracle.slice(0, oracle.length - extension.length)}.${process.platform}${extension}`
}

/** `a.darwin.out` gives `a.out`. */
export function withoutPlatform(oracle: string): string {
  return oracle.replace(PLATFORM_MARK, '')
}

/** Escapes the characters that a file name may not hold. Different texts stay different. */
export function fileNamePart(text: string): string {
  return text.replace(/["%*/:<>?\\|\p{Cc}]/gu, (character) => `%${character.charCodeAt(0).toString(16)}`)
}
