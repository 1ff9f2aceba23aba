import fs from 'node:fs'
import { basename, dirname, extname, join, relative } from 'node:path'
import { runInProcess } from '../../support/in-process.js'
import { CLI, project, start } from '../../support/project.js'

export const COMMAND = process.env.PROPERTY_CLI ?? CLI
const OTHER_PLATFORM = process.platform === 'darwin' ? 'linux' : 'darwin'

/**
 * A plan written out, with a program whose behaviour can be set for each test. Each test gains `outputs`
 * (what the program gives now), `places` (where each output's oracle really lies, relative to the project) and
 * `entries` (its oracles by their names, on every platform).
 */
export class World {
  #project = project()
  #edition = 0
  #planned
  /** The tests whose input is gone. */
  lost = []

  constructor({ files, links, tests }) {
    this.#project.write({ 'program/run.sh': 'read key\n. "$(dirname "$0")/$key"\n' })
    for (const [path, target] of Object.entries(links)) {
      fs.mkdirSync(this.#project.path(join('tests', target)), { recursive: true })
      this.#link(join('tests', path), join('tests', target))
    }
    for (const [path, text] of Object.entries(files)) this.#project.write({ [join('tests', path)]: text })
    this.#planned = tests.map((test) => ({ ...test }))
    for (const test of this.#planned) this.#add(test)
  }

  get tests() {
    return this.#planned.filter((test) => !this.lost.includes(test))
  }

  #add(test) {
    const names = [...Object.keys(test.oracles), ...(test.isInline ? ['stdout'] : [])]
    test.firstOutputs ??= Object.fromEntries(names.map((name) => [name, this.#newText(test)]))
    const text = test.text + (test.isInline ? `expect ${test.firstOutputs.stdout}` : '')
    this.#put(join('tests', test.input), text, test.inputKind === 'link' && `store/${test.key}`)
    if (test.script) this.#put(join('tests', test.script.path), test.script.text)
    this.#giveFixedAnswers(test)
    test.entries = []
    test.places = {}
    for (const output of Object.keys(test.oracles)) this.#addOracle(test, output)
    if (!test.alternative) return
    this.#put(join('tests', test.alternative), 'another right answer\n')
    test.entries.push(this.#entry(join('tests', test.alternative)))
  }

  /** No command can bring a locked oracle or an inline expectation into line with the program. */
  #giveFixedAnswers(test) {
    const { firstOutputs, outputs = firstOutputs, isLocked, isInline } = test
    this.behave(test, {
      outputs: isLocked ? firstOutputs : { ...outputs, ...(isInline && { stdout: firstOutputs.stdout }) },
    })
  }

  #addOracle(test, output) {
    const { isAbsent, platform, linksTo } = test.oracleKind
    const common = join('tests', test.oracles[output])
    const hasVersions = platform !== undefined && !/\.(linux|darwin)\b/.test(basename(common))
    const own = hasVersions && platform === 'this' ? forPlatform(common, process.platform) : common
    if (hasVersions) {
      const spare = own === common ? forPlatform(common, OTHER_PLATFORM) : common
      this.#put(spare, 'the answer on another platform\n')
      test.entries.push(this.#entry(spare))
    }
    // In a glob's folder, a retired oracle would be one more file that the program must write.
    const target =
      linksTo === 'a retired oracle' && !test.isGlob
        ? join(dirname(common), `retired-${basename(common)}`)
        : linksTo && `store/${test.key}-${test.entries.length}`
    // Only an oracle shows that a hidden file is meant as a test, or gives a locked test its answer.
    if (!isAbsent || test.isLocked || test.stem.startsWith('.')) this.#put(own, test.outputs[output], target)
    test.entries.push(this.#entry(own), ...(target ? [this.#entry(target)] : []))
    test.places[output] = this.#entry(target || own)
  }

  /** Makes the program give something new for one output of a test. */
  alter(test, output) {
    this.behave(test, { outputs: { ...test.outputs, [output]: this.#newText(test) }, crashes: false })
  }

  /** An output whose text is undefined is not written. With `skips`, a test that may skip itself does so and does not crash. */
  behave(test, { outputs = test.outputs, crashes = false, skips = false }) {
    this.#compile(Object.assign(test, { outputs, crashes, skips }))
  }

  loseInput(test) {
    for (const path of [test.inputFolder ?? test.input, test.script?.path].filter(Boolean))
      this.#project.remove(join('tests', path))
    this.lost.push(test)
  }

  /** Puts lost tests back as they were last, and has the program stop crashing and give the locked answers. */
  mend() {
    for (const test of this.lost.splice(0)) this.#add(test)
    for (const test of this.tests) this.#giveFixedAnswers(test)
  }

  run(args) {
    const env = { TMPDIR: this.#project.tmp, PROGRAM: this.#project.path('program/run.sh') }
    const options = { cwd: this.#project.dir, env }
    return COMMAND === CLI
      ? runInProcess(args, options)
      : start(process.execPath, [COMMAND, ...args], options).done
  }

  /** The text of every file in the project, and the target of every link. */
  snapshot(folder = '.', found = new Map()) {
    for (const entry of fs.readdirSync(this.#project.path(folder), { withFileTypes: true })) {
      const path = join(folder, entry.name)
      if (entry.isDirectory()) this.snapshot(path, found)
      else if (entry.isFile()) found.set(path, this.#project.read(path))
      else found.set(path, `link to ${fs.readlinkSync(this.#project.path(path))}`)
    }
    return found
  }

  #newText({ key }) {
    return `${key} edition ${this.#edition++}\n`
  }

  #compile({ key, outputs, crashes, skips, skipStatus, status = 0 }) {
    const redirect = (name) => ({ stdout: '', stderr: '>&2' })[name] ?? `> '${name}'`
    const lines = Object.entries(outputs)
      .filter(([, text]) => text !== undefined)
      .map(
        ([name, text]) =>
          `${name.startsWith('out/') ? 'mkdir -p out; ' : ''}printf '${text}' ${redirect(name)}`,
      )
    const ending = crashes
      ? ['echo giving up >&2', `exit ${(skips && skipStatus) || 127}`]
      : [`exit ${status}`]
    this.#project.write({ [`program/${key}`]: `${[...lines, ...ending].join('\n')}\n` })
  }

  /** With a `target`, the text goes there and `path` links to it. */
  #put(path, text, target) {
    this.#project.write({ [target || path]: text })
    if (target) this.#link(path, target)
  }

  #link(path, target) {
    fs.mkdirSync(dirname(this.#project.path(path)), { recursive: true })
    fs.rmSync(this.#project.path(path), { force: true })
    fs.symlinkSync(this.#project.path(target), this.#project.path(path))
  }

  /** The path with the links among its folders resolved. It need not exist. */
  #entry(path) {
    const folder = dirname(path)
    const real = this.#project.exists(folder)
      ? relative(this.#project.dir, fs.realpathSync(this.#project.path(folder)))
      : this.#entry(folder)
    return join(real, basename(path))
  }
}

function forPlatform(path, platform) {
  return `${path.slice(0, path.length - extname(path).length)}.${platform}${extname(path)}`
}
