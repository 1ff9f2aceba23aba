// Builds dist/ from src/.
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { build } from 'esbuild'
import { wasmAsFile } from './h5wasm-plugin.mjs'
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

/**
 * Large packages that most runs never use get files of their own in dist/packages/, so that Node does not
 * even parse them. The command, the library, the Action and the worker threads all load that one copy.
 */
const LAZY_PACKAGES = {
  yaml: 'yaml',
  diff: 'diff',
  chokidar: 'chokidar',
  fflate: 'fflate',
  pngjs: 'pngjs',
  saxes: 'saxes',
  exec: '@actions/exec',
  tinypool: 'tinypool',
}

/** tinypool starts each thread from entry/worker.js, beside its own file. */
const THREAD_ENTRY = { 'entry/worker': './node_modules/tinypool/dist/entry/worker.js' }

const lazyPackages = {
  name: 'lazy-packages',
  setup(builder) {
    for (const [file, name] of Object.entries(LAZY_PACKAGES)) {
      builder.onResolve({ filter: new RegExp(`^${name}$`) }, () => ({
        path: `./packages/${file}.js`,
        external: true,
      }))
    }
    builder.onResolve({ filter: /\/h5wasm\/dist\// }, () => ({
      path: './packages/h5wasm.js',
      external: true,
    }))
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
  // `import()` becomes `require`, which spares starting Node's loader of ES modules.
  supported: { 'dynamic-import': false },
  loader: { '.pl': 'text' },
  logLevel: 'warning',
}

/** For packages that ask where their module is, which CommonJS cannot answer that way. */
const withModuleUrl = {
  define: { 'import.meta.url': 'bundleUrl' },
  banner: { js: `'use strict';const bundleUrl=require('node:url').pathToFileURL(__filename).href;` },
}
const plugins = [inlineAssets, lazyPackages]

// The types stay, as declarations.mjs writes them and takes far longer than this script.
mkdirSync('dist', { recursive: true })
for (const name of readdirSync('dist').filter((each) => !each.endsWith('.d.ts')))
  rmSync(`dist/${name}`, { recursive: true })
await bundle({
  ...forNode,
  ...withModuleUrl,
  plugins: [wasmAsFile],
  entryPoints: { ...LAZY_PACKAGES, ...THREAD_ENTRY, h5wasm: './scripts/h5wasm-entry.cjs' },
  outdir: 'dist/packages',
})
// These lie side by side, as each finds compare-worker.js and packages/ from its own folder.
await bundle({
  ...forNode,
  plugins,
  entryPoints: {
    cli: 'src/cli/start.ts',
    command: 'src/cli/main.ts',
    index: 'src/index.ts',
    'compare-worker': 'src/compare/threads/worker.ts',
  },
})
await bundle({ ...forNode, ...withModuleUrl, plugins, entryPoints: { action: 'src/action/main.ts' } })
// The matchers load the library's own file, so that there is one UsageError and one pool of threads.
await bundle({ ...forNode, external: ['./index.js'], entryPoints: { matchers: 'src/matchers.ts' } })
// One character beyond ASCII makes V8 decode and hold the whole text at two bytes each. esbuild escapes all but
// those in regular expressions.
const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
writeFileSync('dist/command.js', readFileSync('dist/command.js', 'utf8').replace(/[\u0080-\uffff]/g, escaped))
chmodSync('dist/cli.js', 0o755)
writeFileSync('dist/package.json', '{ "type": "commonjs" }\n')
writeFileSync('dist/licenses.txt', licenceNotices(bundledFiles))
