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
  // No `input` is given, so the command's stdin closes only when this process ends. The command then stops the
  // tests.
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
  // The command's name before its last message would only repeat the step's own.
  const stderrTail = redact(stderrLines.join('\n'))
    .trim()
    .replace(/^oracle-regress: /, '')
  return { status, stderrTail }
}

/** The flag that selects exactly these tests. The ids go in a file, as the length of a command line is limited. */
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
