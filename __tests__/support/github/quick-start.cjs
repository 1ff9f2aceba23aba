// Preloaded into the Action and its threads, so that the tests do not compile the same 4 MB hundreds of times.
// The code that runs is the bundle's own: V8 only skips parsing it.
const fs = require('node:fs')
const Module = require('node:module')
const { dirname } = require('node:path')
const { setFlagsFromString } = require('node:v8')
const { Script } = require('node:vm')
const { isMainThread } = require('node:worker_threads')

Module.prototype._compile = function (source, file) {
  const cache = `${file}.cache`
  const cachedData = fs.existsSync(cache) ? fs.readFileSync(cache) : undefined
  const script = new Script(Module.wrap(source), { filename: file, cachedData })
  // V8 compiles a function when it is first called, so the first use of each kind adds to the cache.
  process.once('exit', (status) => {
    const use = `${file}.${process.env.INPUT_MODE}-${process.env.GITHUB_EVENT_NAME}-${status}`
    if (!isMainThread || fs.existsSync(use)) return
    fs.writeFileSync(use, '')
    fs.writeFileSync(`${cache}.${process.pid}`, script.createCachedData())
    fs.renameSync(`${cache}.${process.pid}`, cache)
  })
  const run = script.runInThisContext()
  return run.call(this.exports, this.exports, Module.createRequire(file), this, file, dirname(file))
}

// V8 would spend a fifth of each run on optimising the HTTP parser, for a dozen requests. Its budget for that is
// raised only while the parser compiles, because V8 refuses code that was cached under other flags.
const usualBudget = { 20: 1_800_000 }[Number.parseInt(process.versions.node, 10)] ?? 13_000_000
WebAssembly.compile = async (bytes) => {
  setFlagsFromString(`--wasm-tiering-budget=${2e9}`)
  try {
    return new WebAssembly.Module(bytes)
  } finally {
    setFlagsFromString(`--wasm-tiering-budget=${usualBudget}`)
  }
}
