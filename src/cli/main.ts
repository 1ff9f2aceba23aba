#!/usr/bin/env node
import { CommanderError } from 'commander'
import { visibleText } from '../base/display.js'
import { errorCode } from '../base/system-error.js'
import { UsageError } from '../base/usage-error.js'
import { EXIT } from './exit-codes.js'
import { createProgram } from './program.js'

function fail(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.usage
  const foreseen = error instanceof UsageError || (error instanceof Error && 'syscall' in error)
  const message = foreseen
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

// Top-level await makes Node exit non-zero if the work is somehow left unfinished.
try {
  await createProgram().parseAsync()
} catch (error) {
  process.exitCode = fail(error)
}
