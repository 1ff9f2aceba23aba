import { lstatSync } from 'node:fs'
import { extname, resolve } from 'node:path'
import type { Environment } from '../launcher.js'

/** Where cmd looks for a program. */
export interface SearchContext {
  readonly cwd: string
  readonly env: Environment
}

const PROGRAM_ENDING = /\.(exe|com|bat|cmd)$/i

/** The file that cmd would start for a name. */
export function programFile(name: string, { cwd, env }: SearchContext): string | undefined {
  const listIn = (variable: string): string[] =>
    (Object.entries(env).findLast(([key]) => key.toUpperCase() === variable)?.[1] ?? '')
      .replaceAll('"', '')
      .split(';')
      .filter(Boolean)
  const endings = [...(extname(name) ? [''] : []), '.com', '.exe', '.bat', '.cmd', ...listIn('PATHEXT')]
  return ['.', ...(/[\\/]/.test(name) ? [] : listIn('PATH'))]
    .flatMap((folder) => endings.map((ending) => resolve(cwd, folder, name + ending)))
    .find(isFileOrAlias)
}

/** Whether a name is that of an executable, and not of a document that cmd would open. */
export function isProgram(name: string, context: SearchContext): boolean {
  return PROGRAM_ENDING.test(programFile(name, context) ?? '')
}

/** A program from Microsoft's store is a link that cannot be followed. */
function isFileOrAlias(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false })?.isDirectory() === false
  } catch {
    return false
  }
}
