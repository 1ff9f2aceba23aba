import type { Report } from './report.js'

type Render = (report: Report) => string

interface ReportFormatEntry {
  readonly flag: string
  readonly description: string
  readonly load: () => Promise<Render>
}

/** Every format that `run` and `report` can write. */
export const REPORT_FORMATS = {
  json: {
    flag: '--json <file>',
    description: 'write the JSON report (- is stdout, for every format)',
    load: async () => (report) => `${JSON.stringify(report)}\n`,
  },
  junit: {
    flag: '--junit <file>',
    description: 'write JUnit XML',
    load: async () => (await import('./junit.js')).renderJunit,
  },
  html: {
    flag: '--html <file>',
    description: 'write a self-contained HTML report',
    load: async () => (await import('./html/render-html.js')).renderHtml,
  },
  markdown: {
    flag: '--markdown <file>',
    description: 'write the report in Markdown, as the pull-request comment has it',
    load: async () => (await import('./markdown/render-markdown.js')).renderMarkdown,
  },
  tap: {
    flag: '--tap',
    description: 'print TAP on stdout; the usual output goes to stderr',
    load: async () => (await import('./tap.js')).renderTap,
  },
} satisfies Record<string, ReportFormatEntry>
