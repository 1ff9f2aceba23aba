// A shell drops some variables as it starts. They are passed under other names, and the script restores them.
import { spawnSync } from 'node:child_process'
import type { Environment } from '../launcher.js'
import type { Shell } from '../shells.js'
import { commandNameOf, type Insertion, pipelinesIn, type Script, startsProgram } from './syntax-tree.js'

export interface CarriedVariables {
  /** Changes to the shell's environment. */
  readonly env: Environment
  /** Goes before the script. */
  readonly prelude: string
  readonly insertions: readonly Insertion[]
  /** Variables that some program of the script will not see. */
  readonly lost: readonly string[]
}

const IDENTIFIER = /^[A-Za-z_]\w*$/
const CARRIER = '_ORACLE_REGRESS_CARRIED_'
const KEPT = '_oracle_regress_variable_'
const specialNamesOf = new WeakMap<Environment, readonly string[]>()
const keepsOddNames = new WeakMap<Shell, boolean>()

/** `own` is laid over `base`. */
export function carryVariables(
  base: Environment,
  own: Environment,
  shell: Shell,
  script?: Script,
): CarriedVariables {
  const inherited = specialNamesOf.get(base) ?? Object.keys(base).filter(isSpecial)
  specialNamesOf.set(base, inherited)
  const env: Record<string, string | undefined> = {}
  const odd: string[] = []
  let prelude = ''
  let assignments = ''
  for (const [index, name] of [...new Set([...inherited, ...Object.keys(own).filter(isSpecial)])].entries()) {
    const value = own[name] ?? base[name]
    const isOdd = !IDENTIFIER.test(name)
    if (value === undefined || (isOdd ? passesOnOddNames(shell) : shell.isDash && isLocale(name))) continue
    env[name] = undefined
    env[CARRIER + index] = `${name}=${value}`
    prelude += isOdd
      ? `${KEPT}${index}=$${CARRIER}${index}; `
      : `{ export "$${CARRIER}${index}"; } 2>/dev/null; `
    prelude += `unset ${CARRIER}${index}; `
    if (isOdd) {
      odd.push(name)
      assignments += `"$${KEPT}${index}" `
    }
  }
  const insertions = script && odd.length > 0 ? startThroughEnv(script, assignments) : []
  return { env, prelude, insertions, lost: script && !/`[^`]*\\|\beval\s/.test(script.text) ? [] : odd }
}

/** bash complains on stderr of a locale that is not installed. */
function isLocale(name: string): boolean {
  return name.startsWith('LC_')
}

function isSpecial(name: string): boolean {
  if (process.platform === 'win32') return isLocale(name)
  // macOS takes these from every program of its own, /bin/sh included.
  const isPurged = process.platform === 'darwin' && /^(DYLD_|LD_LIBRARY_PATH$)/.test(name)
  return isPurged || isLocale(name) || !IDENTIFIER.test(name)
}

/** dash drops a name such as `solver.threads`, and with it every function that bash exported. */
function passesOnOddNames(shell: Shell): boolean {
  if (shell.isDash || shell.name === 'bash') return !shell.isDash
  if (!keepsOddNames.has(shell)) {
    const { stdout } = spawnSync(shell.program, ['-c', '/usr/bin/env'], { env: { 'odd.name': '1' } })
    keepsOddNames.set(shell, String(stdout).includes('odd.name'))
  }
  return keepsOddNames.get(shell) === true
}

/** The shell cannot hold these variables, so `env` gives them to each program. */
function startThroughEnv(script: Script, assignments: string): Insertion[] {
  return pipelinesIn(script.list)
    .flatMap(({ stages }) => stages)
    .flatMap((command): Insertion[] => {
      const isPrefixed = /^(exec|command)$/.test(commandNameOf(command) ?? '')
      const program = command.words[isPrefixed ? 1 : 0]
      const named = { ...command, words: program ? [program] : [] }
      if (!program || program.text.startsWith('-') || !startsProgram(named, script)) return []
      // `env` would take a program with = in its path for one more variable.
      const guard = /[=$`*?]/.test(program.text) ? 'nice -n 0 ' : ''
      return [[program.start, `/usr/bin/env -- ${assignments}${guard}`]]
    })
}
