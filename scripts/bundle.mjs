// Builds dist/ from src/.
import { chmodSync, rmSync, writeFileSync } from 'node:fs'
import { build } from 'esbuild'
import { licenceNotices } from './licences.mjs'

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

/** Large packages that most runs never use get files of their own, so that Node does not even parse them. */
const LAZY_PACKAGES = {
  yaml: 'yaml',
  diff: 'diff',
  chokidar: 'chokidar',
  fflate: 'fflate',
  exec: '@actions/exec',
}

const lazyPackages = {
  name: 'lazy-packages',
  setup(builder) {
    for (const [file, name] of Object.entries(LAZY_PACKAGES)) {
      builder.onResolve({ filter: new RegExp(`^${name}$`) }, () => ({
        path: `./packages/${file}.js`,
        external: true,
      }))
    }
  },
}

// CommonJS, as Node loads it faster than ES modules, and any test runner can take it.
const forNode = {
  outdir: 'dist',
  format: 'cjs',
  platform: 'node',
  target: 'node20',
  // Names stay, so that the stack of an internal error can be read.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 500,
  loader: { '.pl': 'text' },
  logLevel: 'warning',
}

rmSync('dist', { recursive: true, force: true })
await bundle({ ...forNode, entryPoints: LAZY_PACKAGES, outdir: 'dist/packages' })
await bundle({
  ...forNode,
  entryPoints: { cli: 'src/cli/main.ts', index: 'src/index.ts' },
  plugins: [inlineAssets, lazyPackages],
})
await bundle({
  ...forNode,
  entryPoints: { action: 'src/action/main.ts' },
  plugins: [inlineAssets],
  // The artifact client's storage package asks where its module is, which CommonJS cannot answer that way.
  define: { 'import.meta.url': 'bundleUrl' },
  banner: { js: `'use strict';const bundleUrl=require('node:url').pathToFileURL(__filename).href;` },
})
chmodSync('dist/cli.js', 0o755)
writeFileSync('dist/package.json', '{ "type": "commonjs" }\n')
writeFileSync('dist/licenses.txt', licenceNotices(bundledFiles))
