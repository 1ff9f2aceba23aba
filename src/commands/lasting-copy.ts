import { type Content, chunksOf } from '../base/content.js'
import { Sink } from '../process/sink.js'

/** A copy that outlasts the file it came from. */
export function lastingCopy(content: Content, newPath: () => string): Content {
  if ('bytes' in content) return content
  const sink = new Sink(newPath)
  for (const chunk of chunksOf(content)) sink.write(Buffer.from(chunk))
  return sink.end()
}
