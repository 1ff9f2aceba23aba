import { describe, expect, it } from 'vitest'
import { measureChange } from '../../src/action/review/measure-change.ts'
import { fixture } from '../compare/formats/readers.js'
import { ECHO_SUITE, hostedProject } from '../support/github/hosted-project.js'
import { project } from '../support/project.js'

const both = (name, text) => ({ [`tests/${name}.txt`]: text, [`tests/${name}.out`]: text })
const table = (sign) =>
  `t energy\n${[1, 2, 3, 4, 5, 6].map((step) => `${step} ${sign}${step}.25`).join('\n')}\n`
const rowOf = (body, path) => body.split('\n').find((line) => line.startsWith(`| \`${path}\``))

it('the comment draws a failing column, in its folded details', async () => {
  const { hub, pullRequest, run } = await hostedProject({ ...ECHO_SUITE, ...both('flip', table('')) })
  await run(pullRequest({ 'tests/flip.txt': table('-') }), { inputs: { tolerance: '0.1' } })
  const [, folded] = /<summary>Chart and diff of <code>flip.txt<\/code>(.*?)<\/details>/s.exec(
    hub.comments[0].body,
  )
  expect(folded).toContain('`energy`: 🟦 oracle, 🟧 output.\n\n```mermaid\n')
  expect(folded).toContain('line [-1.25, -2.25, -3.25, -4.25, -5.25, -6.25]')
})

describe('the review of edited oracles', () => {
  it('says what moved, what was added and what was deleted, from a shallow checkout', async () => {
    const files = {
      ...ECHO_SUITE,
      ...both('flip', table('')),
      ...both('gone', 'x\n'),
      ...both('theirs', '1\n'),
    }
    const { hub, commit, git, local, pullRequest, run } = await hostedProject(files)
    git('branch', 'feature')
    commit('main', both('theirs', '2\n'))
    commit('feature')
    local.remove('tests/gone.txt')
    local.remove('tests/gone.out')
    const edits = {
      ...both('a', 'energy 1.51\n'),
      ...both('flip', table('-')),
      ...both('fresh', 'y\n'),
      'notes.out': 'z\n',
    }
    expect(await run(pullRequest(edits), { inputs: { tolerance: '0.1' } })).toMatchObject({
      status: 0,
      warnings: [expect.stringContaining('weakens the checks')],
    })

    const [{ body }] = hub.comments
    expect(body).toMatch(/^### ✅/)
    expect(body).toContain('#### Oracles edited in this pull request: 2 changed, 1 added, 1 deleted')
    expect(rowOf(body, 'tests/flip.out')).toMatch(/6 of 12 values.*`6\.25` → `-6\.25`.*line&nbsp;7.*sign/)
    expect(rowOf(body, 'tests/flip.out')).not.toContain('within')
    expect(rowOf(body, 'tests/a.out')).toMatch(/within the rules.*`1\.50` → `1\.51`/)
    expect(body.indexOf('tests/flip.out')).toBeLessThan(body.indexOf('tests/a.out'))
    expect(body).toContain('**Added:** `tests/fresh.out`')
    expect(body).toContain('**Deleted:** `tests/gone.out`')
  })

  it.each(['npz', 'hdf5'])('says which variable of an %s file moved', async (kind) => {
    const config = `suites:
  - name: plate
    inputs: '*.in'
    command: cat {input}
    outputs: { stdout: '{stem}.dat' }
    compare: { fields: { '*': ignore, temperature: { rel-tolerance: 0.01 } } }
`
    const plate = (name) => ({ 'tests/a.in': fixture(kind, name), 'tests/a.dat': fixture(kind, name) })
    const { hub, pullRequest, run } = await hostedProject({
      'tests/oracle.yml': config,
      ...plate('expected'),
    })
    expect(await run(pullRequest(plate('moved')), { inputs: { program: '' } })).toMatchObject({ status: 0 })
    expect(rowOf(hub.comments[0].body, 'tests/a.dat')).toMatch(
      /1 of 48 values.*within the rules.*temperature/,
    )
  })

  it('compares with the merge base when the head is checked out', async () => {
    const { hub, checkout, commit, git, pullRequest, step } = await hostedProject()
    git('branch', 'feature')
    commit('main', both('b', 'mass 3\n'))
    const event = pullRequest(both('a', 'energy 1.75\n'))
    checkout(hub.pulls[0].head.sha)
    await step(event)
    expect(rowOf(hub.comments[0].body, 'tests/a.out')).toContain('`1.50` → `1.75`')
    expect(hub.comments[0].body).not.toContain('tests/b.out')
  })

  it('says nothing where the checkout is not of the pull request, and warns of pull_request_target', async () => {
    const { hub, commit, pullRequest, run } = await hostedProject()
    const event = pullRequest({})
    const sha = commit('main', both('b', 'mass 3\n'))
    const { warnings } = await run({ ...event, name: 'pull_request_target', ref: 'refs/heads/main', sha })
    expect(warnings).toEqual([expect.stringMatching(/^pull_request_target gives a write token/)])
    expect(hub.comments[0].body).not.toContain('Oracles edited')
  })

  it('is only a warning when the base cannot be fetched', async () => {
    const { hub, pullRequest, run } = await hostedProject()
    hub.permissions.contents = 'none'
    const result = await run(pullRequest(both('a', 'energy 1.75\n')))
    expect(result).toMatchObject({ status: 0, warnings: [expect.stringMatching(/^Could not review.*403/)] })
    expect(hub.comments).toHaveLength(1)
  })
})

it.each([
  [{ sections: [{ match: '^time', ignore: true }] }, 'x 1\ntime 2\n', 'x 1\ntime 9\n', /^no value/],
  [{ sections: [{ match: '^x', tolerance: 5 }] }, 'x 1\n', 'x 2\n', /^1 of 1 value/],
  [{ as: 'table', columns: 'by-name' }, 'a,b\n1,2\n', 'b,a\n2,1\n', /^no value/],
])('measures an edited oracle under %j', async (rules, old, edited, summary) => {
  const files = project({ old, edited })
  const [before, after] = [files.path('old'), files.path('edited')]
  const change = await measureChange({ path: 'a.out', before, after, rules, commands: { cwd: files.dir } })
  expect(change).toMatchObject({ summary: expect.stringMatching(summary), tolerated: true })
})
