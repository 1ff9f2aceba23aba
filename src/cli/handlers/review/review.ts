import { grouped, listed, visibleLine } from '../../../base/display.js'
import { shownPath } from '../../../base/paths.js'
import { UsageError } from '../../../base/usage-error.js'
import { PendingChanges } from '../../../oracle/pending-changes.js'
import { acceptCommand } from '../../../report/commands.js'
import { type Palette, paletteFor } from '../../../report/terminal/palette.js'
import { loadSuite } from '../../../suite/load-suite.js'
import { selectTests } from '../../../suite/select-tests.js'
import { EXIT } from '../../exit-codes.js'
import { hasTerminal } from '../../keyboard.js'
import { print } from '../../print.js'
import { ask, type ReviewAnswer, type ReviewDecision } from './ask.js'
import { acceptItem, gatherItems, type ReviewItem } from './items.js'

type ReviewOutcome = 'accepted' | 'rejected' | 'skipped' | 'refused'

export interface ReviewFlags {
  readonly filter?: readonly string[]
  readonly older?: boolean
}

export async function runReview(dir: string | undefined, flags: ReviewFlags): Promise<number> {
  const suite = await loadSuite({ dir, withoutProgram: true })
  const { root } = suite
  if (!hasTerminal()) {
    const command = acceptCommand({ dir: shownPath(root) })
    throw new UsageError(
      `review needs a terminal. Without one, read the .diffs files and then run ${command}, with --filter to choose.`,
    )
  }
  const pending = new PendingChanges(suite, flags)
  const changes = pending.of(selectTests(suite.tests, flags))
  const older = [...new Set(changes.filter(({ objection }) => objection?.isOlder).map(({ test }) => test.id))]
  if (older.length > 0) print(`Left out, as older than the last run (--older shows them): ${listed(older)}\n`)
  const items = await gatherItems(
    changes.filter(({ objection }) => !objection?.isOlder),
    root,
  )
  if (items.length === 0) {
    print('Nothing to review: no test left an output that differs from its oracle.\n')
    return EXIT.ok
  }
  const palette = paletteFor(process.stdout)
  const outcomes = new Map<ReviewItem, ReviewOutcome>()
  let answer: ReviewAnswer | undefined
  for (const item of items) {
    if (outcomes.has(item)) continue
    const alike = items.filter(
      (other) =>
        item.signature && other.signature === item.signature && other !== item && !outcomes.has(other),
    )
    answer = await ask(item, alike, `[${outcomes.size + 1}/${items.length}]`, palette)
    if (!('items' in answer)) break
    for (const each of answer.items) outcomes.set(each, await carryOut(answer.kind, each, pending, palette))
  }
  const all = items.map((item) => outcomes.get(item) ?? 'skipped')
  print(`\n${totalsLine(all)}.\n`)
  if (answer?.kind === 'interrupt') return EXIT.interrupted
  return all.includes('refused') ? EXIT.regression : EXIT.ok
}

async function carryOut(
  decision: ReviewDecision,
  item: ReviewItem,
  pending: PendingChanges,
  palette: Palette,
): Promise<ReviewOutcome> {
  if (decision === 'skip') return 'skipped'
  const { oracle, bad } = item.change.paths
  const tell = (label: string, ...parts: readonly string[]): void =>
    print(`${label} ${visibleLine(parts.join(': '))}\n`)
  try {
    if (decision === 'accept') {
      tell(palette.good('accepted'), shownPath(oracle), ...(await acceptItem(item, pending)))
      return 'accepted'
    }
    pending.reject(item.change)
    tell(palette.notice('rejected'), shownPath(bad))
    return 'rejected'
  } catch (error) {
    if (!(error instanceof UsageError)) throw error
    tell(palette.bad('refused'), shownPath(oracle), error.message)
    return 'refused'
  }
}

function totalsLine(outcomes: readonly ReviewOutcome[]): string {
  return (['accepted', 'rejected', 'skipped', 'refused'] as const)
    .filter((kind) => outcomes.includes(kind))
    .map((kind) => `${grouped(outcomes.filter((outcome) => outcome === kind).length)} ${kind}`)
    .join(', ')
}
