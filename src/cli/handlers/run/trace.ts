import { type Content, sizeOf, sliceOf } from '../../../base/content.js'
import { counted, shorten, visibleLine, visibleText } from '../../../base/display.js'
import { shownPath } from '../../../base/paths.js'
import { isBinary } from '../../../compare/index.js'
import { outputNameOf } from '../../../engine/compare-outputs.js'
import type { Capture } from '../../../run/capture.js'
import type { TestCase } from '../../../suite/test-case.js'

const MOST_BYTES = 8192
const MOST_LINES = 40

/** For --verbose: what went into a test and what came out. */
export function traceOf(
  test: TestCase,
  { command, exit, capturedOutputs, stderr, fault }: Capture,
): string[] {
  const hasOwnStderr = test.stderr !== 'output' && sizeOf(stderr) > 0
  const showsStdin = test.stdin !== undefined && fault?.kind !== 'environment'
  return [
    `command: ${command === undefined ? '(none; existing files are compared)' : visibleLine(command)}`,
    ...(test.input !== undefined && test.input !== test.stdin
      ? [`input: ${visibleLine(shownPath(test.input))}`]
      : []),
    ...(showsStdin ? excerpt(`stdin ${shownPath(test.stdin)}`, { path: test.stdin }) : []),
    ...capturedOutputs.flatMap((product) => excerpt(outputNameOf(product), product.content)),
    ...(hasOwnStderr ? excerpt('stderr', stderr) : []),
    ...(exit ? [`exit status: ${exit.signal ?? exit.code ?? 'none'}`] : []),
  ].map((line) => `  ${line}`)
}

function excerpt(name: string, content: Content): string[] {
  const size = sizeOf(content)
  const head = size === 0 ? Buffer.alloc(0) : sliceOf(content, 0, MOST_BYTES)
  const title = `${visibleLine(name)} (${counted(size, 'byte')}${isBinary(head) ? ', binary' : ''})`
  if (size === 0 || isBinary(head)) return [title]
  const lines = visibleText(head.toString()).replace(/\n$/, '').split('\n')
  const shown = lines.slice(0, MOST_LINES).map((line) => `  | ${shorten(line, 200)}`)
  return [`${title}:`, ...shown, ...(lines.length > MOST_LINES || size > MOST_BYTES ? ['  | …'] : [])]
}
