import { statSync } from 'node:fs'
import { basename } from 'node:path'
import { sliceOf } from '../../base/content.js'
import { isInside } from '../../base/paths.js'
import { isFile } from '../../base/stat.js'
import { listedByGit } from '../project-folder.js'
import type { CallPaths, MentionedPath } from './call-paths.js'

const SCRIPT = /\.(py|[cm]?[jt]s|(ba|z|k|c)?sh|r|pl|rb|jl|lua|php|tcl|awk|sed|m|jar|ps1|bat|exe|wasm)$/i
const OTHER_CODE =
  /\.([ch](c|h|pp|xx)?|cu|f(or|\d\d)?|go|rs|java|class|kt|scala|cs|hs|ml|pm|pyx|ipynb|jq|sql|xslt?|mk|cmake|[ao]|so[\d.]*|dylib|dll|node)$|^(GNU)?makefile$|^(package\.json|CMakeLists\.txt)$/i
const INTERPRETER =
  /^(python|pypy|node|deno|bun|(ba|da|z|k|c)?sh|Rscript|perl|ruby|julia|lua|php|tclsh|octave|gnuplot)[\d.]*(\.exe)?$/
const TAKES_SCRIPT_FILE = /^([gmn]?awk|sed|jq|make)$/
const PROGRAM_MAGIC = /^(#!|.ELF|\xcf\xfa\xed\xfe)/

/** The words that name what is run: the program itself, and any script or program that it is told to start. */
export function programsIn(words: readonly string[], { mentions, project }: CallPaths): MentionedPath[] {
  const files = mentions.filter(({ endsWord, path }) => endsWord && isFile(path))
  const own = files.filter(({ word }) => word === 0)
  const isInterpreted = ({ word }: MentionedPath): boolean => {
    const before = words.slice(0, word).map((text) => basename(text))
    const last = before.findLast((text) => !/^-[^cemnp]/.test(text)) ?? ''
    return INTERPRETER.test(last) || (before.at(-1) === '-f' && TAKES_SCRIPT_FILE.test(before[0] ?? ''))
  }
  const startsAnother = own.every(({ path }) => !isInside(project, path) || INTERPRETER.test(basename(path)))
  const started = files.find(
    (mention) =>
      mention.word > 0 && (isInterpreted(mention) || SCRIPT.test(mention.path) || isProgram(mention.path)),
  )
  return started && startsAnother ? [...own, started] : own
}

/**
 * Makes a function that says whether a file belongs to the project. A test must take such a file from the project
 * at each run, because a test of a saved copy of the code could never fail.
 */
export function projectFiles(project: string): (path: string) => boolean {
  const committed = new Set(listedByGit(project, ['ls-files', '-z']))
  for (const path of listedByGit(project, ['ls-files', '-z', '--modified'])) committed.delete(path)
  return (path) =>
    isInside(project, path) &&
    (committed.has(path) || SCRIPT.test(path) || OTHER_CODE.test(basename(path)) || isProgram(path))
}

function isProgram(path: string): boolean {
  try {
    if (process.platform !== 'win32' && (statSync(path).mode & 0o100) !== 0) return true
    return PROGRAM_MAGIC.test(sliceOf({ path }, 0, 4).toString('latin1'))
  } catch {
    return false
  }
}
