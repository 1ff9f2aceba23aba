// Keeps V8's compiled code between runs. Node has such a cache of its own only from version 22.
import { isAscii } from 'node:buffer'
import {
  closeSync,
  fstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { basename, dirname, isAbsolute, join } from 'node:path'
import { Script } from 'node:vm'

/** The first line of a cache file. */
interface CacheHeader {
  /** Names the bundle and its version, since V8 itself checks only the length of the source. */
  readonly source: string
  readonly bytes: number
  /** V8 compiles a function when it is first called, so each new use of the command adds to the cache. */
  readonly uses: readonly string[]
}

const MOST_USES = 16
const loaded = new Map<string, unknown>()

/** `require` for a bundle, and for the packages beside it. Any trouble with the cache only costs time. */
export function requireCompiled(path: string): unknown {
  if (loaded.has(path)) return loaded.get(path)
  const { ino, size, mtimeMs, ctimeMs } = statSync(path)
  const source = [path, ino, size, mtimeMs, ctimeMs, process.version, process.arch].join(' ')
  const file = cacheFileFor(path)
  const cached = file === undefined ? undefined : readCache(file, source)
  const bytes = readFileSync(path)
  const body = bytes.toString(isAscii(bytes) ? 'latin1' : 'utf8')
  const text = `(function (exports, require, module, __filename, __dirname) {${body}\n})`
  const script = new Script(text, { filename: path, cachedData: cached?.code })
  const uses = cached && !script.cachedDataRejected ? cached.uses : []
  process.once('exit', (status) => {
    const use = `${process.argv[2]?.slice(0, 40)} ${status}`
    if (file !== undefined && !uses.includes(use) && uses.length < MOST_USES)
      writeCache(file, source, [...uses, use], script)
  })
  const module = { exports: {} }
  const requireBeside = (name: string): unknown =>
    /^\.\/packages\/(yaml|diff)\.js$/.test(name) ? requireCompiled(join(dirname(path), name)) : require(name)
  script.runInThisContext()(module.exports, requireBeside, module, path, dirname(path))
  loaded.set(path, module.exports)
  return module.exports
}

/** Installations share a few files for each major version of Node, so that the cache cannot grow without end. */
function cacheFileFor(path: string): string | undefined {
  const { NODE_DISABLE_COMPILE_CACHE, NODE_V8_COVERAGE, XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env
  const caches = XDG_CACHE_HOME || LOCALAPPDATA || (HOME && join(HOME, '.cache'))
  if (NODE_DISABLE_COMPILE_CACHE || NODE_V8_COVERAGE || !caches || !isAbsolute(caches)) return undefined
  const slot = [...path].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 16, 0)
  return join(
    caches,
    'oracle-regress',
    `${basename(path, '.js')}-${Number.parseInt(process.versions.node, 10)}-${slot}`,
  )
}

function readCache(file: string, source: string): { code: Buffer; uses: readonly string[] } | undefined {
  try {
    const descriptor = openSync(file, 'r')
    const { uid, mode } = fstatSync(descriptor)
    const content = readFileSync(descriptor)
    closeSync(descriptor)
    // The cache is code that will run, so it is refused if another user could have written it.
    if (process.getuid && (uid !== process.getuid() || (mode & 0o022) !== 0)) return undefined
    const end = content.indexOf('\n')
    const header: CacheHeader = JSON.parse(content.toString('utf8', 0, end))
    const code = content.subarray(end + 1)
    return header.source === source && header.bytes === code.length ? { code, uses: header.uses } : undefined
  } catch {
    return undefined
  }
}

function writeCache(file: string, source: string, uses: readonly string[], script: Script): void {
  const partial = `${file}.${process.pid}`
  try {
    // Under sudo, HOME may be another user's, where a folder of ours would be in the way.
    const home = statSync(dirname(dirname(dirname(file))))
    if (process.getuid && !process.env.XDG_CACHE_HOME && home.uid !== process.getuid()) return
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 })
    const code = script.createCachedData()
    const header: CacheHeader = { source, bytes: code.length, uses }
    const content = Buffer.concat([Buffer.from(`${JSON.stringify(header)}\n`), code])
    writeFileSync(partial, content, { mode: 0o600, flag: 'wx', flush: true })
    renameSync(partial, file)
  } catch {
    try {
      rmSync(partial, { force: true })
    } catch {}
  }
}
