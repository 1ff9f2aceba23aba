import fs from 'node:fs'
import { join } from 'node:path'
import { inject } from 'vitest'
import { parse } from 'yaml'
import { ROOT, start } from '../project.js'
import { runtimeToken } from './artifacts.js'
import { REPOSITORY, TOKEN } from './server.js'

export const ACTION = parse(fs.readFileSync(join(ROOT, 'action.yml'), 'utf8'))

/** The runner's copy of the action, which has no node_modules in reach. */
const SHARED_COPY = join(inject('sharedFolder'), 'action')
const QUICK_START = ['--require', join(ROOT, '__tests__/support/github/quick-start.cjs')]

/**
 * Starts the bundle as the runner does. `done` adds what the runner would make of the step.
 * A step with an `actionDir` runs that copy of the action, with nothing preloaded.
 */
export function startAction({ hub, workspace, temp, gitEnv }, step) {
  const { event, inputs, runId = 100, attempt = 1, workflow = 'Regression tests', job = 'test', env } = step
  const folder = fs.mkdtempSync(join(temp, 'step-'))
  const file = (name, content = '') => {
    fs.writeFileSync(join(folder, name), content)
    return join(folder, name)
  }
  const variables = {
    ...gitEnv,
    ...inputVariables(inputs, step),
    CI: 'true',
    GITHUB_ACTIONS: 'true',
    GITHUB_ACTION_REPOSITORY: 'org/oracle-regress',
    GITHUB_ACTION_REF: 'v1',
    GITHUB_API_URL: hub.url,
    GITHUB_GRAPHQL_URL: `${hub.url}/graphql`,
    // The artifact client takes any other host for GitHub Enterprise Server.
    GITHUB_SERVER_URL: `http://github.localhost:${hub.port}`,
    ACTIONS_RESULTS_URL: hub.url,
    ACTIONS_RUNTIME_TOKEN: runtimeToken(runId),
    GITHUB_REPOSITORY: REPOSITORY,
    GITHUB_WORKFLOW: workflow,
    GITHUB_JOB: job,
    GITHUB_RUN_ID: String(runId),
    GITHUB_RUN_ATTEMPT: String(attempt),
    GITHUB_EVENT_NAME: event.name,
    GITHUB_EVENT_PATH: file('event.json', JSON.stringify(event.payload)),
    GITHUB_REF: event.ref,
    GITHUB_SHA: event.sha,
    GITHUB_WORKSPACE: workspace,
    GITHUB_OUTPUT: file('output'),
    GITHUB_ENV: file('env'),
    GITHUB_STEP_SUMMARY: file('summary'),
    RUNNER_TEMP: folder,
    TMPDIR: temp,
    ...env,
  }
  const main = join(step.actionDir ?? SHARED_COPY, ACTION.runs.main)
  const running = start(process.execPath, step.actionDir ? [main] : [...QUICK_START, main], {
    cwd: workspace,
    env: variables,
  })
  const done = running.done.then((result) => ({
    ...result,
    ...readLog(result.output),
    outputs: readOutputs(fs.readFileSync(join(folder, 'output'), 'utf8')),
    summary: fs.readFileSync(join(folder, 'summary'), 'utf8'),
  }))
  return { ...running, done, folder }
}

function inputVariables(given = {}, { matrix = null, jobIndex = 0, jobTotal = 1 }) {
  const unknown = Object.keys(given).find((name) => !(name in ACTION.inputs))
  if (unknown) throw new Error(`action.yml has no input "${unknown}"`)
  const expressions = {
    'github.token': TOKEN,
    'toJSON(matrix)': JSON.stringify(matrix, undefined, 2),
    'toJSON(strategy)': JSON.stringify({ 'fail-fast': false, 'job-index': jobIndex, 'job-total': jobTotal }),
  }
  const entries = Object.entries(ACTION.inputs).map(([name, { default: fallback = '' }]) => [
    `INPUT_${name.toUpperCase()}`,
    String(given[name] ?? fallback.replace(/\$\{\{ (.*?) \}\}/g, (_, source) => expressions[source])),
  ])
  return Object.fromEntries(entries)
}

/** Finds workflow commands by the runner's rules: `::name::` starts a line, `##[name]` stands anywhere. */
function readLog(log) {
  const commands = []
  let resumeWord
  for (const line of log.split(/\r\n|\r|\n/)) {
    const match = /^\s*::([\w-]+) ?(.*?)::(.*)$/.exec(line) ?? /##\[([\w-]+) ?(.*?)\](.*)$/.exec(line)
    if (!match) continue
    const [, name, properties, data] = match
    if (resumeWord !== undefined) resumeWord = name === resumeWord ? undefined : resumeWord
    else if (name === 'stop-commands') resumeWord = data
    else
      commands.push({ name, properties: decodeURIComponent(properties), message: decodeURIComponent(data) })
  }
  const messages = (wanted) => commands.filter(({ name }) => name === wanted).map(({ message }) => message)
  return { commands, warnings: messages('warning'), errors: messages('error') }
}

function readOutputs(text) {
  return Object.fromEntries(
    [...text.matchAll(/^(.+)<<(.+)\n([\s\S]*?)\n\2$/gm)].map(([, name, , value]) => [name, value]),
  )
}
