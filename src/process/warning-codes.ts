import type { WarningCodes } from '../base/warning.js'

/** Warnings about commands, filters and checkers. */
export const COMMAND_WARNINGS = {
  'background-process': 'A background process could still write to the output after the command had ended.',
  'status-ignored':
    'A program in a command failed, but the shell went on and gave the exit status of a later one.',
  'status-unchecked':
    'A failure could go unseen, as a command has several lines or one `wait` for several jobs, or a filter or checker has a pipeline.',
  'stdout-not-compared': 'A test prints, but its suite has neither `outputs` nor `exit`.',
  'variable-dropped': 'A variable with a name such as `solver.threads` may not reach every program under sh.',
} satisfies WarningCodes
