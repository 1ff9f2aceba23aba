import { counted, listed, visibleLine } from '../../../base/display.js'
import type { Palette } from '../../../report/terminal/palette.js'
import { askKey, CTRL_C } from '../../keyboard.js'
import { print } from '../../print.js'
import { itemLines } from './item-lines.js'
import type { ReviewItem } from './items.js'

export type ReviewDecision = 'accept' | 'reject' | 'skip'

export type ReviewAnswer =
  | { readonly kind: ReviewDecision; readonly items: readonly ReviewItem[] }
  | { readonly kind: 'quit' }
  | { readonly kind: 'interrupt' }

const DECISIONS: Readonly<Record<string, ReviewDecision>> = { a: 'accept', r: 'reject', s: 'skip' }
/** The rows that the title, the explanation and the prompt need. */
const FRAME_ROWS = 18
const FEWEST_LINES = 12
const MOST_LINES = 2000

/** Shows one output and asks what to do with it. The answer may also cover the outputs in `alike`. */
export async function ask(
  item: ReviewItem,
  alike: readonly ReviewItem[],
  position: string,
  palette: Palette,
): Promise<ReviewAnswer> {
  const { objection } = item.change
  const own = { ...(!objection && { a: 'accept' }), r: 'reject', s: 'skip', d: 'more of the diff', q: 'quit' }
  const all = `all ${alike.length + 1}`
  const group = alike.length > 0 ? { A: `accept ${all}`, R: `reject ${all}`, S: `skip ${all}` } : {}
  const menus = [own, group].map((menu) =>
    Object.entries(menu)
      .map(([key, meaning]) => `${palette.command(key)} ${meaning}`)
      .join('   '),
  )
  const prompt = `${menus.filter(Boolean).join('\n')}\n> `
  let most = Math.max(FEWEST_LINES, (process.stdout.rows || 0) - FRAME_ROWS)
  for (;;) {
    const body = [
      ...itemLines(item.change, palette, most),
      ...(objection
        ? ['', palette.notice(`This cannot be accepted: ${visibleLine(objection.reason)}.`)]
        : []),
      ...(alike.length > 0 ? ['', alikeLine(alike)] : []),
    ]
    const title = `${palette.quiet(position)} ${palette.strong(visibleLine(item.change.test.id))}`
    print(`\n${[title, ...body.map((line) => line && `  ${line}`)].join('\n')}\n\n`)
    const key = (await askKey(prompt, Object.keys({ ...own, ...group }))) ?? 'q'
    const kind = DECISIONS[key.toLowerCase()]
    if (kind) return { kind, items: key in group ? [item, ...alike] : [item] }
    if (key !== 'd') return { kind: key === CTRL_C ? 'interrupt' : 'quit' }
    most = MOST_LINES
  }
}

function alikeLine(alike: readonly ReviewItem[]): string {
  return `The same change in ${counted(alike.length, 'more output')}: ${listed(alike.map(({ change }) => change.test.id))}`
}
