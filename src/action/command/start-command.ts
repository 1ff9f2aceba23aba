import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { PassThrough } from 'node:stream'
import { exec } from '@actions/exec'
import { safeDirectoryVariables } from '../git/safe-directory.js'
import type { CurrentJob } from '../runner/job.js'
import { endQuote, quote } from '../runner/log.js'
import { cleanEnvironment, redact } from '../runner/secrets.js'

const STDERR_LINES = 20

export interface CommandEnding {
  /** `null` when a signal ended the command. */
  readonly status: number | null
  /** The last lines of its standard error. */
  readonly stderrTail: string
}

/** Runs the bundled command on the test folder, with its output in the log and no secret in reach. */
export async function startCommand(
  job: CurrentJob,
  command: 'run' | 'bisect',
  flags: readonly string[],
  variables: Readonly<Record<string, string>> = {},
): Promise<CommandEnding> {
  const stderrLines: string[] = []
  const stdout = lineReader(quote)
  const stderr = lineReader((line) => {
    quote(line)
    if (stderrLines.push(line) > STDERR_LINES) stderrLines.shift()
  })
  // No `input` is given, so the command's stdin ends only when this process does. That cancels it.
  const words = [
    job.cli,
    command,
    '--stop-on-eof',
    ...job.inputs.suiteFlags,
    ...flags,
    '--',
    job.inputs.testDir,
  ]
  const status: number | null = await exec(`"${process.execPath}"`, words, {
    env: { ...cleanEnvironment(), ...(await safeDirectoryVariables(job, job.inputs.testDir)), ...variables },
    silent: true,
    ignoreReturnCode: true,
    listeners: { stdout: stdout.write, stderr: stderr.write },
  })
  await Promise.all([stdout.end(), stderr.end()])
  endQuote()
  return { status, stderrTail: inTermsOfInputs(redact(stderrLines.join('\n')).trim()) }
}

/** The command speaks of flags, but the user wrote inputs of the same names. */
function inTermsOfInputs(stderrTail: string): string {
  return stderrTail
    .replace(/^(oracle-regress|error): /, '')
    .replace(
      /^option '(?:-\w, )?--([\w-]+) [^']*' argument '(.*)' is invalid\./,
      'The input "$1" cannot be "$2".',
    )
    .replace(/^Options: "/, 'The input "')
}

/** The flag that selects exactly these tests. They go by file, as a command line has a limit. */
export function selectIds({ scratch }: CurrentJob, ids: readonly string[]): string {
  const path = join(scratch, 'ids.json')
  writeFileSync(path, JSON.stringify(ids))
  return `--ids=${path}`
}

/** The toolkit's own line listener drops a last line that has no line end. */
function lineReader(onLine: (line: string) => void): { write(data: Buffer): void; end(): Promise<void> } {
  const input = new PassThrough()
  const lines = createInterface({ input, crlfDelay: Number.POSITIVE_INFINITY }).on('line', onLine)
  return {
    write: (data) => input.write(data),
    end: () =>
      new Promise((resolve) => {
        lines.once('close', resolve)
        input.end()
      }),
  }
}
