import { grouped } from '../../base/display.js'
import type { WorkflowHeadline, WorkflowView } from '../view/workflow-view.js'
import type { WorkflowRun } from '../workflow-result.js'
import { artifactLink, commitLink, runUrl } from './links.js'
import { code } from './syntax.js'

const ICONS: Readonly<Record<WorkflowHeadline['kind'], string>> = {
  failed: '❌',
  regenerated: '🔄',
  passed: '✅',
}

export function heading({ headline, legs }: WorkflowView): string {
  const [only] = legs
  const scope = legs.length > 1 ? ` across ${legs.length} legs` : only ? ` in ${code(only.label)}` : ''
  return `### ${ICONS[headline.kind]} ${headline.text}${scope}`
}

/** One line with the counts that the heading does not give, and links to the run. */
export function footer(view: WorkflowView): string {
  const [flaky = 0, drifting = 0] = ['flaky', 'drift'].map(
    (kind) => view.notes.filter((note) => note.kind === kind).length,
  )
  const parts = [
    view.counts.map(({ text }) => text).join(', '),
    flaky > 0 && `${grouped(flaky)} flaky`,
    drifting > 0 && `${grouped(drifting)} close to the tolerance`,
    ...(view.workflowRun ? links(view, view.workflowRun) : []),
    'oracle-regress',
  ]
  return `<sub>${parts.filter(Boolean).join(' · ')}</sub>`
}

function links({ artifacts }: WorkflowView, workflowRun: WorkflowRun): (string | undefined)[] {
  const log = workflowRun.job ? `log of ${code(workflowRun.job)}` : 'log'
  return [
    `commit ${commitLink(workflowRun, workflowRun.commit)}`,
    `[${log}](${runUrl(workflowRun)})`,
    artifactLink(artifacts, workflowRun),
  ]
}
