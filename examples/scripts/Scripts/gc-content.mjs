// Prints the share of G and C in each FASTA record on stdin.
import { readFileSync } from 'node:fs'

for (const record of readFileSync(0, 'utf8').split('>').slice(1)) {
  const [name, ...lines] = record.trim().split(/\r?\n/)
  const bases = lines.join('').toUpperCase()
  const strong = bases.replace(/[^GC]/g, '').length
  console.log(`${name}\t${bases.length} bases\t${((100 * strong) / bases.length).toFixed(2)}% GC`)
}
