import { expect, test } from 'vitest'
import { works } from '../support/processes.js'
import { project } from '../support/project.js'
import { page, shellIn } from './pages.js'

const STEP = /^```sh\n(?<commands>[^`]*)```\n(?<prose>(?:(?!```).*\n)*)```text\n(?<shown>[^`]*)```/gm
const withoutTimes = (text) => text.replace(/[\d.]+ s\)/g, 'TIME)')

test.runIf(works('python3', '-c', ''))('"Getting started" works word for word', async () => {
  const sh = shellIn(project())
  const statuses = []
  for (const { groups } of page('docs/getting-started.md').matchAll(STEP)) {
    const { status, stdout, stderr } = await sh(groups.commands)
    const shown = withoutTimes(groups.shown)
    const end = groups.prose.includes('starts like this') ? shown.length : undefined
    expect([withoutTimes(stdout).slice(0, end), stderr], groups.commands).toEqual([shown, ''])
    statuses.push(status)
  }
  expect(statuses).toEqual([0, 0, 0, 1, 0, 1, 0])
})
