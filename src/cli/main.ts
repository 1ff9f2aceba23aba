import { CommanderError } from 'commander'
import { visibleText } from '../base/display.js'
import { errorCode } from '../base/system-error.js'
import { UsageError } from '../base/usage-error.js'
import { EXIT } from './exit-codes.js'
import { createProgram } from './program.js'

function fail(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.usage
  const isForeseen = error instanceof UsageError || (error instanceof Error && 'syscall' in error)
  const message = isForeseen
    ? error.message
    : `internal error; please report it.\n${error instanceof Error ? error.stack : error}`
  process.stderr.write(`oracle-regress: ${visibleText(message)}\n`)
  return EXIT.usage
}

// A reader such as `head` may leave early. The run goes on, so that its verdict and files are whole.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) => {
    if (errorCode(error) !== 'EPIPE') process.exitCode ||= EXIT.usage
  })
}

// Node exits with 0 when nothing is left to wait for, even if the work is unfinished.
let isFinished = false
process.on('exit', () => {
  if (!isFinished) process.exitCode ||= EXIT.usage
})

createProgram()
  .parseAsync()
  .catch((error: unknown) => {
    process.exitCode = fail(error)
  })
  .finally(() => {
    isFinished = true
  })
