// Writes dist/index.d.ts: the library's types in one file that imports no package.
import { writeFileSync } from 'node:fs'
import { generateDtsBundle } from 'dts-bundle-generator'

const [declarations] = generateDtsBundle(
  [{ filePath: 'src/index.ts', output: { noBanner: true, exportReferencedTypes: false } }],
  { preferredConfigPath: 'tsconfig.json' },
)
writeFileSync('dist/index.d.ts', declarations)
