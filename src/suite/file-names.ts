import { basename, extname } from 'node:path'

export const CONFIG_NAMES = ['oracle.yml', 'oracle.yaml'] as const

const PLATFORM_MARK = /\.(linux|darwin|win32)(?=(\.[^./\\]*)?$)/

/** Files that a run leaves beside the oracles. */
export function isFailureFile(path: string): boolean {
  return /\.(bad|diffs|err|bkp)$/.test(path)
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

/** Text made fit to be a part of a file name, without making two texts alike. */
export function fileNamePart(text: string): string {
  return text.replace(/["%*/:<>?\\|\p{Cc}]/gu, (character) => `%${character.charCodeAt(0).toString(16)}`)
}
