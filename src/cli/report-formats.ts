import type { Command } from 'commander'
import type { Report } from '../report/report.js'

type Render = (report: Report) => string

interface Format {
  readonly flag: string
  readonly description: string
  readonly load: () => Promise<Render>
}

/** Every format that `run` and `report` can write. */
export const FORMATS = {
  json: {
    flag: '--json <file>',
    description: 'write the JSON report (- is stdout, for every format)',
    load: async () => (report) => `${JSON.stringify(report)}\n`,
  },
  junit: {
    flag: '--junit <file>',
    description: 'write JUnit XML',
    load: async () => (await import('../report/junit.js')).renderJunit,
  },
  html: {
    flag: '--html <file>',
    description: 'write a self-contained HTML report',
    load: async () => (await import('../report/html/render-html.js')).renderHtml,
  },
  markdown: {
    flag: '--markdown <file>',
    description: 'write the report in Markdown, as the pull-request comment has it',
    load: async () => (await import('../report/markdown/render-markdown.js')).renderMarkdown,
  },
  tap: {
    flag: '--tap',
    description: 'print TAP on stdout; the usual output goes to stderr',
    load: async () => (await import('../report/tap.js')).renderTap,
  },
} satisfies Record<string, Format>

/** A file, or `true` for a flag that always means stdout. */
export type FormatFlags = { readonly [Name in keyof typeof FORMATS]?: string | true }

export function addFormatFlags(command: Command): Command {
  for (const { flag, description } of Object.values(FORMATS)) command.option(flag, description)
  return command
}
