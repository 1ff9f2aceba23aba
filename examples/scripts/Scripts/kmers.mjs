// Prints the commonest words of K bases in the sequence on stdin: kmers.mjs K HOW_MANY
import { readFileSync } from 'node:fs'

const [size, howMany] = process.argv.slice(2).map(Number)
const bases = readFileSync(0, 'utf8').replace(/\s/g, '')
const counts = new Map()
for (let start = 0; start + size <= bases.length; start++) {
  const word = bases.slice(start, start + size)
  counts.set(word, (counts.get(word) ?? 0) + 1)
}
const ranked = [...counts].sort(([a, aCount], [b, bCount]) => bCount - aCount || (a < b ? -1 : 1))
for (const [word, count] of ranked.slice(0, howMany)) console.log(word, count)
