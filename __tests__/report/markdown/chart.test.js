import { createRequire } from 'node:module'
import fc from 'fast-check'
import { chromium } from 'playwright-core'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { chart } from '../../../src/report/markdown/chart.ts'
import { renderMarkdown } from '../../../src/report/markdown/render-markdown.ts'
import { findChromium } from '../../support/chromium.js'
import { AWKWARD, failing, reportOf } from '../made-up-report.js'

const executablePath = findChromium('the tests that draw charts with Mermaid')

function plotOf(expected, actual, more) {
  const lines = expected.map((_, index) => index + 2)
  return { column: 'energy', rows: lines.length, lines, expected, actual, bound: lines.map(() => 0), ...more }
}

const wave = (count, scale = 1, offset = 0) =>
  Array.from({ length: count }, (_, index) => offset + scale * Math.sin(index / 9))
const flipped = (scale, offset) => plotOf(wave(50, scale, offset), wave(50, -scale, offset))
const spiked = (size, more) => plotOf(wave(400), wave(400).with(203, wave(400)[203] + size), more)
const diagramOf = (text) => /```mermaid\n([\s\S]*?)\n```/.exec(text)?.[1]
const curvesOf = (text) => text.match(/^line .*/gm).map((line) => JSON.parse(line.slice(5)))
const chartsIn = (text) => text.split('```mermaid').length - 1

describe('a chart', () => {
  it('draws the oracle and the output where they can be told apart', () => {
    const text = chart(plotOf([1, 2, 3, 4], [1, 2, 3, 8.5]))
    expect(text).toContain('`energy`: 🟦 oracle, 🟧 output.')
    expect(text).toContain('x-axis "line" 2 --> 5')
    expect(curvesOf(text)).toEqual([
      [1, 2, 3, 4],
      [1, 2, 3, 8.5],
    ])
  })

  it('draws the error and its bound where they would overlap, and keeps the worst point', () => {
    const text = chart(spiked(-3e-7, { bound: Array(400).fill(1e-7) }))
    expect(text).toContain('output minus oracle')
    expect(text).toContain('60 of 400 values')
    expect(text).toContain('y-axis "error / 1e-7"')
    const [above, below, errors] = curvesOf(text)
    expect([above[0], below[0], Math.min(...errors), errors.length]).toEqual([1, -1, -3, 60])
  })

  it('counts the values where their lines are far from even', () => {
    expect(chart(plotOf([1, 2, 3, 4], [4, 3, 2, 1], { lines: [1, 2, 3, 90] }))).toContain(
      '"nth value" 1 --> 4',
    )
  })

  it('is left out for a few values, and where the worst cannot be drawn', () => {
    expect(chart(plotOf([1, 2, 3], [3, 2, 1]))).toBe('')
    expect(chart(plotOf([1, 2, 3, 4, 5], [1, 2, 3, 5, null]))).toBe('')
  })

  it('holds no text of the report', () => {
    const plain = flipped(1)
    const text = chart({ ...plain, column: `"]\n\`\`\`\n${AWKWARD}`, axis: '" 1 --> 2\n%%{init: {}}%%' })
    expect(diagramOf(text)).toBe(diagramOf(chart({ ...plain, axis: 'position' })))
    expect(text.split('\n\n')).toHaveLength(2)
  })

  it('is drawn for the first three failures, and is the first thing dropped for size', () => {
    const withDiffs = (width) =>
      renderMarkdown(
        reportOf(
          Array.from({ length: 10 }, (_, index) =>
            failing(`t${index}`, { plots: [flipped(1)], diff: `-${'x'.repeat(width)}\n`.repeat(30) }),
          ),
        ),
      )
    expect(chartsIn(withDiffs(10))).toBe(3)
    const tight = withDiffs(200)
    expect([chartsIn(tight), tight.split('<details>').length - 1]).toEqual([0, 10])
  })
})

describe.skipIf(!executablePath)('the real Mermaid', () => {
  let browser
  let page
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath })
    page = await browser.newPage({ offline: true })
    await page.addScriptTag({ path: createRequire(import.meta.url).resolve('mermaid/dist/mermaid.min.js') })
  })
  afterAll(() => browser?.close())

  const draw = (diagram) =>
    page.evaluate(async (text) => (await globalThis.mermaid.render('chart', text)).svg, diagram)

  it.each([
    ['ordinary values', flipped(1)],
    ['tiny values', flipped(1e-300)],
    ['huge values', flipped(1e300)],
    ['close values far from zero', flipped(1e-7, -76.4)],
    ['two constants', plotOf([5, 5, 5, 5], [6, 6, 6, 6])],
    ['a constant error', plotOf([0, 1000, 2000, 3000], [1, 1001, 2001, 3001])],
    ['an error with its bound', spiked(1e-9, { bound: Array(400).fill(2e-10), axis: 'index' })],
  ])('draws %s', async (_, plot) => {
    const diagram = diagramOf(chart(plot))
    const svg = await draw(diagram)
    expect(svg.match(/class="line-plot-\d"/g)).toHaveLength(curvesOf(diagram).length)
    expect(svg).toMatch(/#f4900c|#dd2e44/)
    expect(svg).not.toContain('NaN')
  })

  it('parses the chart of any numbers, and refuses a broken one', async () => {
    const double = fc.double({ noNaN: true, noDefaultInfinity: true })
    const pairs = fc.array(fc.tuple(double, double), { minLength: 4, maxLength: 8 })
    const plots = fc.sample(pairs, { seed: 1, numRuns: 150 }).map((rows) =>
      plotOf(
        rows.map(([expected]) => expected),
        rows.map(([, actual]) => actual),
      ),
    )
    const extremes = [flipped(5e-324), flipped(1e-320), flipped(8e307), flipped(1e-16, 1)]
    const diagrams = [...plots, ...extremes].flatMap((plot) => diagramOf(chart(plot)) ?? [])
    expect(diagrams.length).toBeGreaterThan(50)
    const parse = (texts) =>
      page.evaluate(async (all) => {
        for (const text of all) await globalThis.mermaid.parse(text)
      }, texts)
    await parse(diagrams)
    await expect(parse(['xychart-beta\nline [1, NaN'])).rejects.toThrow()
  })
})
