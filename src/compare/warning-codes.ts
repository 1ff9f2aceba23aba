import type { WarningCodes } from '../base/warning.js'

/** Warnings about comparison rules. */
export const RULE_WARNINGS = {} satisfies WarningCodes
