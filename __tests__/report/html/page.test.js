import { pathToFileURL } from 'node:url'
import { chromium } from 'playwright-core'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { fixture } from '../../compare/formats/readers.js'
import { findChromium } from '../../support/chromium.js'
import { project } from '../../support/project.js'
import { AWKWARD, EVERY_STATUS, failing, reportFullOf, reportOf } from '../made-up-report.js'

const executablePath = findChromium('the browser tests of the HTML report')

const eventually = (read) => expect.poll(read, { timeout: 30_000 })

describe.skipIf(!executablePath)('the HTML report in Chromium', () => {
  let browser
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath })
  })
  afterAll(() => browser?.close())

  /** Opens report.html offline. Any script error, breach of policy or request fails the test. */
  async function open(folder, options) {
    const page = await browser.newPage({ offline: true, ...options })
    const url = pathToFileURL(folder.path('report.html')).href
    const faults = []
    page.on('pageerror', (error) => faults.push(error.message))
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()))
    page.on('request', (request) => request.url() === url || faults.push(request.url()))
    onTestFinished(async () => {
      await page.close()
      expect(faults).toEqual([])
    })
    await page.goto(url)
    return page
  }

  async function show(report, options) {
    const folder = project({ 'report.json': JSON.stringify(report) })
    expect((await folder.cli(['report', 'report.json', '--html', 'report.html'])).stderr).toBe('')
    return open(folder, options)
  }

  async function showRun(expected, actual, options) {
    const folder = project({ 'tests/t.in': actual, 'tests/t.in.out': expected })
    const args = ['tests', '--program', 'cat', '--tolerance', '0.01', '--html', 'report.html']
    expect((await folder.run(args)).status).toBe(1)
    return open(folder, options)
  }

  const ids = (page) => page.locator('.id').allTextContents()
  const table = (rows, value) =>
    `step energy\n${Array.from({ length: rows }, (_, row) => `${row} ${value(row)}\n`).join('')}`

  test('puts failures first, and narrows by status and by search', async () => {
    const page = await show(EVERY_STATUS)
    expect(await page.title()).toBe('3 of 8 tests failed · oracle-regress')
    expect(await ids(page)).toEqual(['c.in', 'b.in', 'e.in', 'f.in', 'd.in', 'g.in', 'h.in', 'a.in'])
    await page.getByRole('searchbox').fill('DIFFERS')
    expect(await ids(page)).toEqual(['b.in', 'g.in'])
    await page.getByRole('button', { name: '1 failed' }).click()
    expect(await ids(page)).toEqual(['b.in'])
    await page.getByRole('searchbox').fill('nothing like it')
    expect(await page.getByRole('status').textContent()).toBe('No test matches.')
  })

  test("shows a checker's message as text, and not as lines that match", async () => {
    const page = await show(reportOf([failing('a.in', { as: 'checker', diff: ' 2c2\n < 1\n' })]))
    expect(await page.getByLabel('Message').textContent()).toBe('2c2\n< 1')
    expect(await page.locator('.diff').count()).toBe(0)
  })

  test('offers to accept only what can be accepted', async () => {
    const locked = failing('locked.in')
    locked.outputs[0].locked = true
    const page = await show(reportOf([failing('a b.in'), EVERY_STATUS.tests[2], locked]))
    expect(await page.locator('.command code', { hasText: 'accept' }).allTextContents()).toEqual([
      "oracle-regress accept tests --filter 'a b.in'",
    ])
  })

  test('does not call an interrupted run a pass', async () => {
    const tests = [
      { id: 'a', status: 'passed' },
      { id: 'b', status: 'skipped' },
    ]
    const page = await show(reportOf(tests, { result: 'interrupted' }))
    expect(await page.locator('h1').textContent()).toBe('Interrupted after 1 of 2 tests')
  })

  const showPair = (kind, name, options) => showRun(fixture(kind, 'expected'), fixture(kind, name), options)

  test.each(['light', 'dark'])(
    'draws heat maps that point at the worst value, in the %s theme',
    async (colorScheme) => {
      const page = await showPair('vti', 'moved', { colorScheme })
      const readout = page.locator('.readout')
      expect(await readout.textContent()).toContain('Worst: y 2, x 3 oracle 284.57142857142856 output 284.85')
      const coloured = (canvas) =>
        [...canvas.getContext('2d').getImageData(0, 0, 8, 6).data].flatMap((alpha, at) =>
          at % 4 === 3 && alpha ? [at >> 2] : [],
        )
      expect(await page.locator('.field canvas').last().evaluate(coloured)).toEqual([19])
      await page.locator('.panels').press('ArrowUp')
      expect(await readout.textContent()).toMatch(/^y 3, x 3 oracle ≈ 286\.1.* passes/)
      await page
        .locator('.field')
        .first()
        .hover({ position: { x: 2, y: 2 } })
      expect(await readout.textContent()).toMatch(/^y 5, x 0 /)
      expect(await page.locator('pre.variables').textContent()).toContain('1 of 48 differs')
    },
  )

  test('shows both images and their difference, together or one at a time', async () => {
    const page = await showPair('png', 'moved')
    const widths = () =>
      page.locator('.images img').evaluateAll((all) => all.map((image) => image.naturalWidth))
    await eventually(widths).toEqual([8, 8, 8, 8])
    await page.getByRole('button', { name: 'Output' }).click()
    expect(await page.locator('.images img').getAttribute('alt')).toBe('The output')
  })

  test('leaves out pictures whose data does not fit', async () => {
    const [axis, picture] = [
      { length: 1e9, cells: 1e9, worst: 0 },
      { width: 1, height: 1, png: 'not base64' },
    ]
    const levels = { low: 0, high: 1, largestError: 1, expected: '', actual: '', error: '', failing: '' }
    const heatMaps = [{ variable: 'u', rows: axis, columns: axis, worst: {}, ...levels }]
    const page = await show(
      reportOf([failing('a.in', { heatMaps, images: { expected: picture, actual: picture } })]),
    )
    expect([await page.locator('.diff').count(), await page.locator('figure').count()]).toEqual([1, 0])
  })

  test('marks the numbers that differ, side by side', async () => {
    const page = await showRun('mass 2.50 energy 1.25\n', 'mass 2.50 energy 1.75\n')
    expect(await page.locator('mark').allTextContents()).toEqual(['1.25', '1.75'])
    const [left, right] = await Promise.all(
      (await page.locator('mark').all()).map((mark) => mark.boundingBox()),
    )
    expect(left.y).toBe(right.y)
    expect(left.x).toBeLessThan(right.x)
  })

  test('plots a million rows in a small file, and keeps the worst point', async () => {
    const smooth = (row) => (row % 1000) + 0.5
    const drifted = (row) => smooth(row) + (row === 654_321 ? 3 : row % 5000 === 0 ? 1 : 0)
    const page = await showRun(table(1e6, smooth), table(1e6, drifted))
    expect(await page.locator('.readout').textContent()).toBe(
      'Worst: line 654,323 oracle 321.5 output 324.5 error 3 allowed 0.01 ',
    )
    expect(await page.locator('figcaption').textContent()).toContain('of 1,000,000 rows drawn')
    expect((await page.content()).length).toBeLessThan(500_000)
  })

  test('draws in the theme of the system, until the reader chooses', async () => {
    const page = await showRun(
      table(20, String),
      table(20, (row) => -row),
      { colorScheme: 'dark' },
    )
    const painted = (colour) =>
      page
        .locator('canvas')
        .last()
        .evaluate((canvas, wanted) => {
          const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height)
          return data.some((_, at) => at % 4 === 0 && wanted.every((part, step) => data[at + step] === part))
        }, colour)
    const background = () => page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor)
    expect(await background()).toBe('rgb(14, 17, 22)')
    await eventually(() => painted([0xff, 0x70, 0x78])).toBe(true)
    await page.getByRole('button', { name: 'Light theme' }).click()
    expect(await background()).toBe('rgb(246, 247, 249)')
    await eventually(() => painted([0xc8, 0x25, 0x2f])).toBe(true)
  })

  test('works by keyboard alone', async () => {
    const plots = [
      { column: 'energy', rows: 2, lines: [1, 2], expected: [1, 2], actual: [1, null], bound: [0, 0] },
    ]
    const page = await show(reportOf([failing('jet.in', { plots }), { id: 'kink.in', status: 'passed' }]))
    const keys = async (...names) => {
      for (const name of names) await page.keyboard.press(name)
    }
    await keys('j', 'j', 'Enter')
    await eventually(() => page.locator('[open] .id').allTextContents()).toEqual(['jet.in', 'kink.in'])
    expect(await page.locator('.readout').textContent()).toMatch(/^Worst: line 2 oracle 2 output not finite/)
    await keys('k', 'Tab', 'Tab', 'ArrowLeft')
    expect(await page.locator('.readout').textContent()).toMatch(/^Line 1 /)
    await keys('/', 'k')
    expect(await ids(page)).toEqual(['kink.in'])
  })

  test('fits a phone, long lines included', async () => {
    const page = await show(reportFullOf('w'.repeat(150)), { viewport: { width: 360, height: 700 } })
    await page.locator('canvas').first().waitFor()
    const spilling = await page.evaluate(() =>
      [...document.querySelectorAll('body *')]
        .filter((node) => !node.closest('.line') && node.getBoundingClientRect().right > 360)
        .map((node) => node.outerHTML),
    )
    expect(spilling).toEqual([])
    await page.locator('mark').last().scrollIntoViewIfNeeded()
    expect((await page.locator('mark').last().boundingBox()).x).toBeLessThan(360)
  })

  test('builds only the first of 5,000 tests, and finds any of them', async () => {
    const page = await show(
      reportOf(Array.from({ length: 5000 }, (_, index) => failing(`case-${1000 + index}.in`))),
    )
    expect(await page.getByRole('status').textContent()).toBe('100 of 5,000 tests')
    expect(await page.locator('.diff').count()).toBe(3)
    await page.getByRole('button', { name: 'Show more' }).click()
    expect(await ids(page)).toHaveLength(200)
    await page.getByRole('searchbox').fill('5999')
    expect(await ids(page)).toEqual(['case-5999.in'])
  })

  test('leaves out a plot that no run could have made', async () => {
    const plot = (column, lines) => ({
      column,
      rows: 2,
      lines,
      expected: [1, 2],
      actual: [2, 3],
      bound: [0, 0],
    })
    const plots = [plot('vast', [9e15, 9e15]), plot('backwards', [2, 1]), plot('sound', [1, 2])]
    const page = await show(reportOf([failing('a.in', { plots })]))
    expect(await page.locator('.columns button').allTextContents()).toEqual(['sound'])
  })

  test('keeps names and output as text', async () => {
    const page = await show(reportFullOf(AWKWARD))
    expect(await page.title()).toBe('1 of 1 test failed · oracle-regress')
    expect(await page.locator('img').count()).toBe(0)
    expect((await ids(page))[0]).toContain(
      '</script><img src=x onerror="document.title=1"><!-- ]]> &amp; \'\\e[31m\\x00',
    )
    expect(await page.locator('body').innerText()).not.toMatch(/[^\P{Cc}\n\t]|\p{Cf}/u)
  })
})
