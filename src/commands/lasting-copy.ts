import { type Content, chunksOf } from '../base/content.js'
import { OutputCollector } from '../process/output-collector.js'

/** Copies content that lies in a file, so that it can still be read after its scratch folder is removed. */
export function lastingCopy(content: Content, newPath: () => string): Content {
  if ('bytes' in content) return content
  const collector = new OutputCollector(newPath)
  for (const chunk of chunksOf(content)) collector.write(Buffer.from(chunk))
  return collector.end()
}
