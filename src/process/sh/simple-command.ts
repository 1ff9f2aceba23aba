import { resolve } from 'node:path'
import { findProgram, isExecutable } from '../../base/find-program.js'
import { isFile } from '../../base/stat.js'
import { type Script, startsProgram, unquoted } from './syntax-tree.js'

/** Nothing in such a word is expanded. */
const WORD = String.raw`(?:[\w@%+=:,./\u0080-\uffff-]|'[^']*'|"[^"$\x60\\]*")+`
const SIMPLE = new RegExp(`^(${WORD})(?: +${WORD})*(?: +< *(${WORD}))?(?: +2>&1| +2> */dev/null)?$`)

const programsOnPath = new Map<string, string | undefined>()

/**
 * Whether a dash that is already running treats a script exactly as a new `sh -c` would:
 * it is one pipeline, on one line, of programs that exist, with literal arguments.
 */
export function isSimple(script: Script, cwd: string, searchPath: string): boolean {
  const [pipeline] = script.list
  if (!pipeline || script.list.length > 1 || pipeline.isNegated || pipeline.separator !== '') return false
  if (pipeline.stages.at(-1)?.end !== script.text.length) return false
  return pipeline.stages.every((stage) => {
    const [, program, input] = SIMPLE.exec(script.text.slice(stage.start, stage.end)) ?? []
    // The shell's complaint about a file would carry a line number that `sh -c` never gives.
    if (program === undefined || (input !== undefined && !isFile(resolve(cwd, unquoted(input))))) return false
    const name = unquoted(program)
    if (name.includes('=') || !startsProgram(stage, script)) return false
    return name.includes('/') ? isExecutable(resolve(cwd, name)) : isOnPath(name, searchPath)
  })
}

function isOnPath(name: string, searchPath: string): boolean {
  const key = `${name}\0${searchPath}`
  if (!programsOnPath.has(key)) programsOnPath.set(key, findProgram(name, searchPath))
  return programsOnPath.get(key) !== undefined
}
