/// <reference path="./assets.d.ts" />
import { createHash } from 'node:crypto'
import type { Report } from '../report.js'
import { viewOfReport } from '../view/report-view.js'
import { describePage } from './describe-page.js'
import script from './page/main.ts?inline'
import style from './page/style.css?inline'

/** One file that needs no network. Its policy lets nothing run or load but its own script, style and pictures. */
export function renderHtml(report: Report): string {
  const data = describePage(viewOfReport(report))
  const policy = `default-src 'none'; script-src ${hash(script)}; style-src ${hash(style)}; img-src data:; base-uri 'none'; form-action 'none'`
  // The title holds only counts. Without "<", nothing in the data can end its element.
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${data.title} · oracle-regress</title>
<style>${style}</style>
</head>
<body>
<noscript><h2>${data.title}</h2><p>The details need JavaScript. If this server forbids it, download the file and open it.</p></noscript>
<script type="application/json" id="data">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</body>
</html>
`
}

function hash(source: string): string {
  return `'sha256-${createHash('sha256').update(source).digest('base64')}'`
}
