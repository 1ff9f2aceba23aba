import { type Content, sizeOf, sliceOf } from '../base/content.js'
import { shorten, visibleLine } from '../base/display.js'

const TAIL_BYTES = 2000
const TAIL_LINES = 20

const CRASHES =
  '(?:Segmentation fault|Aborted|Abort trap|Killed|Terminated|Bus error|(?:Floating.point|Arithmetic) exception|Illegal instruction)'
/** The line in which dash or ash announces that a child was killed. */
const SHORT_NOTICE = `${CRASHES}(?: \\(core dumped\\))?`
/** bash gives a pid, a state and the command's text for each stage of the pipeline. */
const BASH_STAGE = ` +\\d+ (?:${CRASHES}|Done|Exit \\d+|Broken pipe).*`
const BASH_NOTICE = `(?:(?:/\\S*)?(?:ba)?sh|environment|main): line \\d+:${BASH_STAGE}`
const IS_SHORT_NOTICE = new RegExp(`^${SHORT_NOTICE}$`)
const FROM_BASH_NOTICE = new RegExp(`${BASH_NOTICE}[^]*`)
const ENDS_IN_CRASH_NOTICE = new RegExp(`(?:${SHORT_NOTICE}|${BASH_NOTICE}(?:\\n${BASH_STAGE})*)\\n$`)
/** Runtimes follow their message with a backtrace or a version, so the last line is not always the one. */
const COMPLAINT = /^(?!\s+at |Error termination).*(error|exception|fatal|assert)/i
/** mpirun and others frame a message in rows of one sign. */
const RULE = /^\s*([^\p{L}\p{N}\s])\1{7,}\s*$/u

/** The last lines of a stream, as text. */
export function tailOf(content: Content): string {
  const size = sizeOf(content)
  if (size === 0) return ''
  const lines = sliceOf(content, Math.max(0, size - TAIL_BYTES), TAIL_BYTES)
    .toString()
    .trimEnd()
    .split(/\r?\n/)
  return lines
    .slice(size > TAIL_BYTES && lines.length > 1 ? 1 : 0)
    .slice(-TAIL_LINES)
    .join('\n')
}

export function hasWords(line: string): boolean {
  return /[\p{L}\p{N}]/u.test(line)
}

/** A problem, followed by the line of `stderrTail` that best explains it. */
export function withExplanation(problem: string, stderrTail: string): string {
  const lines = stderrTail
    .replace(FROM_BASH_NOTICE, '')
    .split('\n')
    .filter((text) => text.trim() !== '' && !IS_SHORT_NOTICE.test(text))
  // A framed message is a paragraph, whose first line says the most.
  const frameStart = RULE.test(lines.at(-1) ?? '')
    ? lines.slice(0, -1).findLastIndex((text) => RULE.test(text))
    : -1
  const framed = frameStart < 0 ? undefined : lines.slice(frameStart).find(hasWords)
  const line = lines.findLast((text) => COMPLAINT.test(text)) ?? framed ?? lines.findLast(hasWords)
  return line === undefined ? problem : `${problem}: ${shorten(visibleLine(line.trim()), 200)}`
}

/** A stream without the shell's closing notice of a crash, which each shell words differently. */
export function withoutCrashNotice(content: Content): Content {
  if (!('bytes' in content)) return content
  const tail = sliceOf(content, Math.max(0, content.bytes.length - TAIL_BYTES), TAIL_BYTES).toString('latin1')
  const notice = ENDS_IN_CRASH_NOTICE.exec(tail)?.[0]
  return notice === undefined ? content : { bytes: content.bytes.subarray(0, -notice.length) }
}
