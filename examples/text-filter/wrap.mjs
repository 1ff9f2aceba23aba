// Refills the paragraphs on stdin to a width: node wrap.mjs [--width N] [--prefix TEXT]
import { readFileSync } from 'node:fs'
import { parseArgs } from 'node:util'

const { values } = parseArgs({
  options: { width: { type: 'string', default: '40' }, prefix: { type: 'string', default: '' } },
})
const room = Number(values.width) - values.prefix.length

function refill(paragraph) {
  const lines = []
  for (const word of paragraph.split(/\s+/)) {
    if (word.length > room) console.error(`wrap: "${word}" is wider than the page`)
    if (lines.length > 0 && lines.at(-1).length + 1 + word.length <= room)
      lines.push(`${lines.pop()} ${word}`)
    else lines.push(word)
  }
  return lines.map((line) => values.prefix + line).join('\n')
}

const paragraphs = readFileSync(0, 'utf8')
  .trim()
  .split(/\n\s*\n/)
console.log(paragraphs.map(refill).join('\n\n'))
