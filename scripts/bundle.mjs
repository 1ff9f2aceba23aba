// Builds dist/ from src/.
import { chmodSync, rmSync, writeFileSync } from 'node:fs'
import { build } from 'esbuild'
import { licenceNotices } from './licences.mjs'

const entries = { cli: 'src/cli/main.ts', index: 'src/index.ts', action: 'src/action/main.ts' }

// Bundled CommonJS packages call require() for Node's own modules.
const banner = `import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);`

const bundledFiles = []

/** Builds, and notes which files went in. */
async function bundle(options) {
  const result = await build({ bundle: true, metafile: true, ...options })
  for (const { inputs } of Object.values(result.metafile.outputs)) bundledFiles.push(...Object.keys(inputs))
  return result
}

/** Imports ending in ?inline give the text of a bundled browser script or style sheet. */
const inlineAssets = {
  name: 'inline-assets',
  setup(builder) {
    builder.onResolve({ filter: /\?inline$/ }, async ({ path, resolveDir, kind }) => {
      const found = await builder.resolve(path.replace(/\?inline$/, ''), { resolveDir, kind })
      return { path: found.path, errors: found.errors, suffix: '?inline' }
    })
    builder.onLoad({ filter: /\.(ts|css)$/ }, async ({ path, suffix }) => {
      if (suffix !== '?inline') return undefined
      const asset = await bundle({ entryPoints: [path], minify: true, write: false, target: 'es2022' })
      return { contents: asset.outputFiles[0].text, loader: 'text' }
    })
  },
}

rmSync('dist', { recursive: true, force: true })
for (const [name, entry] of Object.entries(entries)) {
  await bundle({
    entryPoints: { [name]: entry },
    outdir: 'dist',
    chunkNames: `${name}/[name]-[hash]`,
    splitting: true,
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 500,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    banner: { js: banner },
    loader: { '.pl': 'text' },
    plugins: [inlineAssets],
    logLevel: 'warning',
  })
}
writeFileSync('dist/licenses.txt', licenceNotices(bundledFiles))
// dist/ stays loadable when it is copied out on its own.
writeFileSync('dist/package.json', '{ "type": "module" }\n')
chmodSync('dist/cli.js', 0o755)
