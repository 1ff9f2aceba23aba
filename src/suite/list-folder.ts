import { type Dirent, readdirSync } from 'node:fs'
import { join } from 'node:path'

/** A test folder may be a whole project with its builds. Past this many entries, the deepest are not listed. */
const MOST_ENTRIES = 200_000

/**
 * The files below a folder, relative to it, for finding what a suite leaves out. It passes over hidden folders,
 * `node_modules`, linked folders and whatever cannot be read.
 */
export function listFolder(root: string): string[] {
  const [files, folders] = [[] as string[], ['']]
  for (const folder of folders) {
    if (files.length + folders.length > MOST_ENTRIES) break
    for (const entry of entriesOf(join(root, folder))) {
      // macOS keeps a file's attributes in ._NAME when it writes an archive or a foreign disk.
      if (entry.name.startsWith('._')) continue
      if (!entry.isDirectory()) files.push(folder + entry.name)
      else if (!entry.name.startsWith('.') && entry.name !== 'node_modules')
        folders.push(`${folder}${entry.name}/`)
    }
  }
  return files
}

export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
  } catch {
    return []
  }
}
