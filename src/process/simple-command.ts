import { realpathSync } from 'node:fs'
import { basename, resolve } from 'node:path'
import { findProgram, isExecutable } from '../base/find-program.js'
import { isFile } from '../base/stat.js'
import { type Launch, SHELL } from './launcher.js'

/** Nothing in such a word is expanded. */
const WORD = String.raw`(?:[\w@%+=:,./\u0080-\uffff-]|'[^']*'|"[^"$\x60\\]*")+`
const SIMPLE = new RegExp(`^(${WORD})(?: +${WORD})*(?: +< *(${WORD}))?$`)

/** These would run inside the shell, and could change it for the next test. */
const DASH_BUILTINS = new Set(
  `. : [ alias bg break cd chdir command continue echo eval exec exit export false fc fg getopts hash jobs kill
  local printf pwd read readonly return set shift test times trap true type ulimit umask unalias unset wait`.split(
    /\s+/,
  ),
)

/**
 * Tells the commands that a dash which is already running treats exactly as a new `sh -c` would:
 * one program that exists, with literal arguments. Other shells differ in more ways, so get none.
 */
export function simpleCommandTest(env: NodeJS.ProcessEnv): (launch: Launch) => boolean {
  if (basename(realpathSync.native(SHELL)) !== 'dash') return () => false
  const onPath = new Map<string, boolean>()
  const isOnPath = (name: string, path: string): boolean => {
    const key = `${name}\0${path}`
    const isFound = onPath.get(key) ?? findProgram(name, path) !== undefined
    onPath.set(key, isFound)
    return isFound
  }
  return ({ command, cwd, env: own }) => {
    const [, program, input] = SIMPLE.exec(command) ?? []
    // The shell's complaint about a file would carry a line number that `sh -c` never gives.
    if (program === undefined || (input !== undefined && !isFile(resolve(cwd, unquoted(input))))) return false
    const name = unquoted(program)
    if (name.includes('=') || DASH_BUILTINS.has(name)) return false
    return name.includes('/') ? isExecutable(resolve(cwd, name)) : isOnPath(name, own.PATH ?? env.PATH ?? '')
  }
}

function unquoted(word: string): string {
  return word.replace(/'([^']*)'|"([^"]*)"/g, '$1$2')
}
