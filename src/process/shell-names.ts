export const SHELL_NAMES = ['sh', 'bash', 'cmd'] as const

export type ShellName = (typeof SHELL_NAMES)[number]
