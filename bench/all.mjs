// Every benchmark, one after the other: npm run bench
import { cpus } from 'node:os'

console.log(
  `Node ${process.version}, ${process.platform} ${process.arch}, ${cpus().length} cores (${cpus()[0]?.model})\n`,
)
await import('./run.mjs')
await import('./scale.mjs')
await import('./start.mjs')
await import('./threads.mjs')
await import('./compare.mjs')
await import('./json.mjs')
await import('./formats.mjs')
