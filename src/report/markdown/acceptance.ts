import { counted } from '../../base/display.js'
import { viewOfWeakenings } from '../view/weakenings-view.js'
import type { OracleChange, WorkflowResult, WorkflowRun } from '../workflow-result.js'
import { commitLink, runUrl } from './links.js'
import { changeList, editedOraclesSection } from './oracle-changes.js'
import { NO_CHECKS_NOTICE } from './regeneration.js'
import { blocks, code, prose } from './syntax.js'
import { weakenedSection } from './weakened-checks.js'

/** What came of adding the label that accepts a run's output. It repeats the review, as it replaces the comment that had it. */
export interface AcceptOutcome extends Pick<WorkflowResult, 'review' | 'weakened'> {
  /** Who added the label. */
  readonly login: string
  readonly committed?: Committed
  /** Why nothing was committed, and what to do, in whole sentences. */
  readonly obstacle?: string
  /** One line for each test whose output may not become its oracle. */
  readonly refusals: readonly string[]
}

interface Committed {
  readonly branch: string
  readonly commit: string
  /** The runs that the output is from. */
  readonly runIds: readonly number[]
  readonly changes: readonly OracleChange[]
  /** What deserves a look in the new oracles, such as NaN. */
  readonly warnings: readonly string[]
  readonly mayStartNoChecks: boolean
}

export function acceptanceBody(outcome: AcceptOutcome, workflowRun: WorkflowRun, rows: number): string {
  const { login, committed, obstacle = '', refusals, review = [], weakened = [] } = outcome
  const refused = refusals.length > 0 && blocks('**Not accepted, and still failing:**', list(refusals, rows))
  const footer = `<sub>[log](${runUrl(workflowRun)}) · oracle-regress</sub>`
  if (!committed)
    return blocks('### ❌ No oracle was accepted', `⚠️ ${prose(obstacle, 1000)}`, refused, footer)
  const { branch, commit, runIds, changes, warnings, mayStartNoChecks } = committed
  const runs = runIds.map((runId) => `[run ${runId}](${runUrl({ ...workflowRun, runId })})`).join(', ')
  return blocks(
    `### ${refused ? '❌' : '🔄'} ${code(login)} accepted ${counted(changes.length, 'oracle')}${refused ? ', but some tests still fail' : ''}`,
    `The output of ${runs} is **committed** to ${code(branch)} as ${commitLink(workflowRun, commit)}. Pull before you push again.`,
    refused,
    changeList(changes, rows),
    warnings.length > 0 && blocks('**Worth a look:**', list(warnings, rows)),
    mayStartNoChecks ? NO_CHECKS_NOTICE : 'The tests have yet to run on that commit.',
    weakenedSection(viewOfWeakenings(weakened), rows),
    editedOraclesSection(review, rows),
    footer,
  )
}

function list(lines: readonly string[], rows: number): string {
  const shown = lines.slice(0, rows).map((line) => `- ⚠️ ${prose(line)}`)
  return [...shown, ...(lines.length > rows ? [`- …and ${lines.length - rows} more`] : [])].join('\n')
}
