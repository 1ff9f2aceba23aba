// Writes the types of the library and of its matchers, each in one file that imports no package.
import { writeFileSync } from 'node:fs'
import { generateDtsBundle } from 'dts-bundle-generator'

const [library, matchers] = generateDtsBundle(
  [
    { filePath: 'src/index.ts', output: { noBanner: true, exportReferencedTypes: true } },
    { filePath: 'src/matchers.ts', output: { noBanner: true, exportReferencedTypes: false } },
  ],
  // That configuration leaves out the type check, which `npm run typecheck` does.
  { preferredConfigPath: 'scripts/tsconfig.declarations.json' },
)
writeFileSync('dist/index.d.ts', library)
writeFileSync('dist/matchers.d.ts', matchers)
