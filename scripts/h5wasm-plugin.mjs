// h5wasm holds its WebAssembly as a string of 4 MB, which it decodes and compiles for each copy that it starts.
// As a file of its own, compiled once, it is smaller and starts several times faster.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { runInNewContext } from 'node:vm'

const WASM_FILE = 'h5wasm.wasm'
const [BEFORE, AFTER] = ['function findWasmBinary(){return binaryDecode(', ')}function getBinarySync(']

export const wasmAsFile = {
  name: 'wasm-as-file',
  setup(builder) {
    builder.onLoad({ filter: /hdf5_util\.js$/ }, ({ path }) => {
      const code = readFileSync(path, 'utf8')
      const [start, end] = [code.indexOf(BEFORE) + BEFORE.length, code.indexOf(AFTER)]
      if (start < BEFORE.length || end < start) {
        throw new Error('h5wasm has changed how it holds its WebAssembly. Adapt scripts/h5wasm-plugin.mjs.')
      }
      const wasm = Buffer.from(runInNewContext(code.slice(start, end)), 'latin1')
      if (!WebAssembly.validate(wasm)) throw new Error('The WebAssembly of h5wasm was not decoded rightly.')
      mkdirSync(builder.initialOptions.outdir, { recursive: true })
      writeFileSync(join(builder.initialOptions.outdir, WASM_FILE), wasm)
      return { contents: code.slice(0, start) + code.slice(end) }
    })
  },
}
