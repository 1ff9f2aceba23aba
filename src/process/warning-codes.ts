import type { WarningCodes } from '../base/warning.js'

/** Warnings about commands, filters and checkers. */
export const COMMAND_WARNINGS = {
  'background-process': 'A process was still running after the command ended, and was stopped.',
  'stdout-not-compared': 'A test prints, but its suite has neither `outputs` nor `exit`.',
} satisfies WarningCodes
