import type { PresetLayout } from '../definition.js'

export const FLAT_INPUTS = '**/*.in'

/** Each NAME.in goes to the program's stdin, and all that it prints is compared with NAME.in.out. */
export function flatLayout(program: string | undefined, callerFolder: string): PresetLayout {
  return {
    settings: {
      inputs: [FLAT_INPUTS],
      command: program?.includes('{args}') ? '{program}' : '{program} {args}',
      cwd: callerFolder,
      stdin: '{input}',
      args: '{dir}/{stem}.args',
      exit: 'any',
      stderr: 'merge',
      outputs: { stdout: '{input}.out' },
    },
    preset: { diffsStem: '{input}', backup: true },
  }
}
