// Vitest would transform each file of src/ on its own, and calls between such files are several times slower.
import fs from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'

const ROOT = fileURLToPath(new URL('../..', import.meta.url))
const FOLDER_PREFIX = 'oracle-regress-source-'
const SOURCE_PATH = /(?<=\.\.\/)src\/[\w/.-]+\.ts/g

/** The files of src/ that tests import. */
function importedSources() {
  const tests = join(ROOT, '__tests__')
  const names = fs.readdirSync(tests, { recursive: true }).filter((name) => name.endsWith('.js'))
  const paths = names.flatMap((name) => fs.readFileSync(join(tests, name), 'utf8').match(SOURCE_PATH) ?? [])
  return [...new Set(paths)].filter((path) => fs.existsSync(join(ROOT, path)))
}

/** HDF5 comes ready-built from dist/. The HTML page's script is only embedded here: its tests run the command. */
const assets = {
  name: 'assets',
  setup(builder) {
    const h5wasm = { path: join(ROOT, 'dist/packages/h5wasm.js'), external: true }
    builder.onResolve({ filter: /\/h5wasm\/dist\// }, () => h5wasm)
    builder.onLoad({ filter: /[/\\]html[/\\]page[/\\].*\.(ts|css)$/ }, ({ path, suffix }) =>
      suffix === '?inline' ? { contents: fs.readFileSync(path), loader: 'text' } : undefined,
    )
  },
}

/** Writes one bundle, which loads each file on demand, and gives the small module that stands for each file. */
async function bundleInto(folder) {
  const paths = importedSources()
  await build({
    stdin: {
      contents: `module.exports = [${paths.map((path) => `() => require('./${path}')`)}]`,
      resolveDir: ROOT,
    },
    outfile: join(folder, 'bundle.cjs'),
    bundle: true,
    platform: 'node',
    sourcemap: true,
    supported: { 'dynamic-import': false },
    loader: { '.pl': 'text' },
    plugins: [assets],
    logLevel: 'error',
  })
  return new Map(
    paths.map((path, index) => {
      const module = join(folder, `${index}-${basename(path, '.ts')}.cjs`)
      fs.writeFileSync(module, `module.exports = require('./bundle.cjs')[${index}]()\n`)
      return [join(ROOT, path), module]
    }),
  )
}

/** A plugin that serves the tests' imports of src/ from one bundle. Watch mode needs the files themselves. */
export function bundledSource() {
  let isWatching = false
  let modules
  const bundle = () => {
    const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), FOLDER_PREFIX)))
    process.once('exit', () => fs.rmSync(folder, { recursive: true, force: true }))
    return bundleInto(folder)
  }
  return {
    name: 'bundled-source',
    enforce: 'pre',
    config: () => ({ test: { server: { deps: { external: [new RegExp(FOLDER_PREFIX)] } } } }),
    configureVitest({ vitest }) {
      isWatching = vitest.config.watch
    },
    async resolveId(source, importer) {
      if (isWatching || !source.match(SOURCE_PATH)) return undefined
      modules ??= bundle()
      return (await modules).get(resolve(importer, '..', source))
    },
  }
}
