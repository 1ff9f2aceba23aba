import { grouped, visibleLine } from '../../../base/display.js'
import { shownPath } from '../../../base/paths.js'
import { UsageError } from '../../../base/usage-error.js'
import { rejectChange } from '../../../oracle/pending.js'
import { acceptCommand } from '../../../report/commands.js'
import { type Palette, paletteFor } from '../../../report/terminal/palette.js'
import { loadSuite } from '../../../suite/load-suite.js'
import { selectTests } from '../../../suite/select.js'
import { EXIT } from '../../exit-codes.js'
import { hasTerminal } from '../../keyboard.js'
import { print } from '../../print.js'
import { type Answer, ask, type Decision } from './ask.js'
import { acceptItem, gatherItems, type Item } from './items.js'

type Outcome = 'accepted' | 'rejected' | 'skipped' | 'refused'

export async function runReview(
  dir: string | undefined,
  filter: readonly string[] | undefined,
): Promise<number> {
  const { root, tests } = await loadSuite({ dir, withoutProgram: true })
  if (!hasTerminal()) {
    const command = acceptCommand({ dir: shownPath(root) })
    throw new UsageError(
      `review needs a terminal. Without one, read the .diffs files and then run ${command}, with --filter to choose.`,
    )
  }
  const items = await gatherItems({ root, tests: selectTests(tests, { filter }) })
  if (items.length === 0) {
    print('Nothing to review: no test left an output that differs from its oracle.\n')
    return EXIT.ok
  }
  const palette = paletteFor(process.stdout)
  const outcomes = new Map<Item, Outcome>()
  let answer: Answer | undefined
  for (const item of items) {
    if (outcomes.has(item)) continue
    const alike = items.filter(
      (other) =>
        item.signature && other.signature === item.signature && other !== item && !outcomes.has(other),
    )
    answer = await ask(item, alike, `[${outcomes.size + 1}/${items.length}]`, palette)
    if (!('items' in answer)) break
    for (const each of answer.items) outcomes.set(each, carryOut(answer.kind, each, root, palette))
  }
  const all = items.map((item) => outcomes.get(item) ?? 'skipped')
  print(`\n${tally(all)}.\n`)
  if (answer?.kind === 'interrupt') return EXIT.interrupted
  return all.includes('refused') ? EXIT.regression : EXIT.ok
}

function carryOut(decision: Decision, item: Item, root: string, palette: Palette): Outcome {
  if (decision === 'skip') return 'skipped'
  const { oracle, bad } = item.change.place
  const tell = (label: string, ...parts: readonly string[]): void =>
    print(`${label} ${visibleLine(parts.join(': '))}\n`)
  try {
    if (decision === 'accept') {
      tell(palette.good('accepted'), shownPath(oracle), ...acceptItem(item, root))
      return 'accepted'
    }
    rejectChange(item.change)
    tell(palette.notice('rejected'), shownPath(bad))
    return 'rejected'
  } catch (error) {
    if (!(error instanceof UsageError)) throw error
    tell(palette.bad('refused'), shownPath(oracle), error.message)
    return 'refused'
  }
}

function tally(outcomes: readonly Outcome[]): string {
  return (['accepted', 'rejected', 'skipped', 'refused'] as const)
    .filter((kind) => outcomes.includes(kind))
    .map((kind) => `${grouped(outcomes.filter((outcome) => outcome === kind).length)} ${kind}`)
    .join(', ')
}
