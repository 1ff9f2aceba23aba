import { counted, grouped } from '../../../base/display.js'
import { corrupt, cutShort, Unreadable, unsupported } from '../reading/unreadable.js'

/** Turns an error of the HDF5 library into a reason that a user can understand. */
export function unreadableFromLibraryError(error: unknown, seconds: number): Unreadable {
  const { message = String(error), code } = error as { message?: string; code?: string }
  if (code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') {
    return new Unreadable('past-limit', `the HDF5 library was stuck on it for ${counted(seconds, 'second')}`)
  }
  const sizes = /truncated file: eof = (\d+), sblock->base_addr = (\d+), stored_eof = (\d+)/.exec(message)
  if (sizes) {
    const [size, whole] = [Number(sizes[1]) + Number(sizes[2]), Number(sizes[3])]
    return cutShort(`it has ${counted(size, 'byte')}, and should have ${grouped(whole)}`)
  }
  if (/file is already open for (SWMR )?write/.test(message))
    return cutShort('the program that wrote it did not close it')
  if (/filter returned failure during read/.test(message))
    return corrupt('a chunk fails its checksum or cannot be unpacked')
  if (/external raw data file/.test(message)) return unsupported('values that are stored in another file')
  // We look up only names that the library listed, so it must have garbled a name that is not UTF-8.
  if (/name doesn't exist|name not defined/.test(message))
    return unsupported('a name that is not UTF-8, or that is damaged')

  // The library lists its calls from the outermost on, so the last line is the nearest to the cause.
  const cause = [...message.matchAll(/ in \w+\(\): (.*)/g)].at(-1)?.[1]
  return corrupt(
    cause ? `the HDF5 library reports "${cause}"` : `the HDF5 library crashed on it (${message})`,
  )
}
