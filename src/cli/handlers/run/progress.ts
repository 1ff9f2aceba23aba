import { grouped, shorten, visibleLine } from '../../../base/display.js'
import type { TestResult } from '../../../report/report.js'
import { type Palette, paletteFor } from '../../../report/terminal/palette.js'
import { resultLine } from '../../../report/terminal/summary.js'
import { failsRun, isUnfinished } from '../../../report/verdict.js'
import { print } from '../../print.js'

const REDRAW_MS = 80
const CLEAR_LINE = '\r\x1b[2K'

/** Shows a run as it goes. A pipe gets a line for each test; a terminal gets one live line, and the exceptions. */
export class RunProgress {
  readonly #stream: NodeJS.WriteStream
  readonly #palette: Palette
  readonly #total: number
  readonly #running = new Set<string>()
  readonly #timer: NodeJS.Timeout
  readonly #isLive: boolean
  #done = 0
  #failed = 0
  #waiting = ''

  constructor(stream: NodeJS.WriteStream, total: number, verbose: boolean) {
    this.#stream = stream
    this.#palette = paletteFor(stream)
    this.#total = total
    this.#isLive = stream.isTTY === true && process.env.TERM !== 'dumb' && !verbose
    // Lines go out in batches: with short tests, a write for each is a cost that shows.
    this.#timer = setInterval(() => this.#flush(this.#liveLine()), REDRAW_MS).unref()
  }

  started(id: string): void {
    this.#running.add(id)
    if (this.#isLive && this.#done === 0) this.#flush(this.#liveLine())
  }

  ended(result: TestResult, trace: readonly string[] = []): void {
    this.#running.delete(result.id)
    this.#done++
    if (failsRun(result)) this.#failed++
    if (this.#isLive && (result.status === 'passed' || isUnfinished(result))) return
    this.#waiting += `${[resultLine(result, this.#palette), ...trace].join('\n')}\n`
  }

  close(): void {
    clearInterval(this.#timer)
    this.#flush('')
  }

  #liveLine(): string {
    if (!this.#isLive) return ''
    const failed = this.#failed > 0 ? `, ${grouped(this.#failed)} failed` : ''
    const line = visibleLine(
      `${grouped(this.#done)}/${grouped(this.#total)}${failed}  ${[...this.#running].join(', ')}`,
    )
    // Wrapping is switched off meanwhile, as wide characters could still make the line too long to clear.
    return `\x1b[?7l${shorten(line, Math.max(20, (this.#stream.columns || 80) - 1))}\x1b[?7h`
  }

  #flush(liveLine: string): void {
    if (this.#isLive || this.#waiting !== '')
      print((this.#isLive ? CLEAR_LINE : '') + this.#waiting + liveLine, this.#stream)
    this.#waiting = ''
  }
}
