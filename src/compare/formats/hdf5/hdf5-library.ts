/// <reference path="./h5wasm.d.ts" />
import { createContext, Script } from 'node:vm'
// The package's entry point starts one copy that cannot be replaced, and its build for Node can open any file.
import startLibrary from '../../../../node_modules/h5wasm/dist/esm/hdf5_util.js'
import type { ByteSource } from '../reading/byte-source.js'
import { Unreadable } from '../reading/unreadable.js'
import { unreadableFromLibraryError } from './library-errors.js'

type H5Module = Awaited<ReturnType<typeof startLibrary>>

/** The time limit for one step, such as listing a few objects. Some damage makes the library loop for ever. */
const STEP_SECONDS = 20

const FILE_NAME = '/file'

/** The HDF5 library with one file open. */
export interface OpenFile {
  readonly library: H5Module
  readonly id: bigint
}

interface Release {
  readonly owner: OpenFile
  readonly free: (file: OpenFile) => void
}

/** The parts of a file in Emscripten's in-memory file system that are replaced to serve our bytes. */
interface FileNode {
  usedBytes: number
  stream_ops: object
}

// Node can put a time limit only on a script, so each step is called through this script.
const stepContext = createContext({ step: undefined })
const callStep = new Script('step()')

/**
 * Gives one file its own copy of the HDF5 library, in WebAssembly, which can see no other file. An error, a
 * crash or a timeout leaves the copy in an unknown state, so the next step gets a new copy.
 */
export class Hdf5Library {
  /** Called with each range of the file that the library reads. */
  onRead: ((position: number, length: number) => void) | undefined
  private file: OpenFile | undefined
  private readonly releases: Release[] = []
  /** An error from the operating system, which must not be reported as damage to the file. */
  private readError: unknown

  constructor(
    private readonly source: ByteSource,
    private readonly seconds: number = STEP_SECONDS,
  ) {}

  /** Runs one step of work under the time limit. Any failure within the library is thrown as an `Unreadable`. */
  async run<Result>(step: (file: OpenFile) => Result): Promise<Result> {
    const library =
      this.file?.library ?? (await startLibrary({ noInitialRun: true, print() {}, printErr() {} }))
    stepContext.step = () => {
      this.file ??= this.open(library)
      for (const { owner, free } of this.releases.splice(0)) if (owner === this.file) free(owner)
      return step(this.file)
    }
    try {
      return callStep.runInContext(stepContext, { timeout: this.seconds * 1000, displayErrors: false })
    } catch (error) {
      this.file = undefined
      throw (
        this.readError ??
        (error instanceof Unreadable ? error : unreadableFromLibraryError(error, this.seconds))
      )
    } finally {
      stepContext.step = undefined
    }
  }

  /**
   * Frees memory that a step allocated. This is put off until the next step, because each step costs a timer
   * thread.
   */
  release(owner: OpenFile, free: Release['free']): void {
    this.releases.push({ owner, free })
  }

  close(): void {
    this.file = undefined
  }

  private open(library: H5Module): OpenFile {
    // Without this handler, a failed read returns zeros or whatever was in memory.
    library.activate_throwing_error_handler()
    const { FS } = library
    FS.writeFile(FILE_NAME, '')
    const node = FS.lookupPath(FILE_NAME, {}).node as unknown as FileNode
    node.usedBytes = this.source.size
    node.stream_ops = {
      ...node.stream_ops,
      read: (_: unknown, heap: Int8Array, at: number, length: number, position: number) =>
        this.read(
          Buffer.from(heap.buffer, at, Math.max(0, Math.min(length, this.source.size - position))),
          position,
        ),
    }
    const id = library.open(FILE_NAME, library.H5F_ACC_RDONLY, false, -1, -1)
    // Every file is removed, even /dev/random, so that a dataset cannot name one as its external storage.
    FS.unlink(FILE_NAME)
    for (const name of FS.readdir('/dev')) if (!/^(\.|shm)/.test(name)) FS.unlink(`/dev/${name}`)
    return { library, id }
  }

  private read(target: Buffer, position: number): number {
    try {
      if (target.length === 0) return 0
      this.onRead?.(position, target.length)
      return this.source.fill(target, position).length
    } catch (error) {
      this.readError = error
      throw error
    }
  }
}
