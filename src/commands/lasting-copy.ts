import { type Content, chunksOf } from '../base/content.js'
import { OutputCollector } from '../process/output-collector.js'

/** A copy that outlasts the file it came from. */
export function lastingCopy(content: Content, newPath: () => string): Content {
  if ('bytes' in content) return content
  const collector = new OutputCollector(newPath)
  for (const chunk of chunksOf(content)) collector.write(Buffer.from(chunk))
  return collector.end()
}
