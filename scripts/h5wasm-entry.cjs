// The entry of dist/packages/h5wasm.js. It starts h5wasm from the file that h5wasm-plugin.mjs writes beside it.
const { readFileSync } = require('node:fs')
const { join } = require('node:path')
const { default: start } = require('../node_modules/h5wasm/dist/esm/hdf5_util.js')

let compiled

module.exports = function startLibrary(options) {
  compiled ??= new WebAssembly.Module(readFileSync(join(__dirname, 'h5wasm.wasm')))
  const instantiateWasm = (imports, receive) => receive(new WebAssembly.Instance(compiled, imports), compiled)
  return start({ ...options, instantiateWasm })
}
