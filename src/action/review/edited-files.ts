import { mkdirSync } from 'node:fs'
import type { OracleChange } from '../../report/workflow-result.js'
import { batches, lfsVariables, type Repository } from '../git/repository.js'

export interface EditedFile {
  /** From the repository's root. */
  readonly path: string
  readonly kind: OracleChange['kind']
  /** False for a link or a submodule, on either side. */
  readonly isRegular: boolean
  readonly isSubmodule: boolean
}

export async function editedFiles(repository: Repository, base: string): Promise<EditedFile[]> {
  const raw = await repository.git(['diff-tree', '-r', '-z', '--no-renames', base, 'HEAD'])
  const entries = raw.matchAll(/:(\d+) (\d+) (\w+) (\w+) (\w)\0([^\0]*)\0/g)
  return [...entries].flatMap(([, oldMode = '', newMode = '', oldBlob, newBlob, status, path = '']) => {
    const kind = status === 'A' ? 'added' : status === 'D' ? 'deleted' : 'changed'
    const isRegular = oldMode.startsWith('100') && newMode.startsWith('100')
    const isSubmodule = [oldMode, newMode].includes('160000')
    return oldBlob === newBlob ? [] : [{ path, kind, isRegular, isSubmodule } as const]
  })
}

/** Writes files of a commit below `folder`, as a checkout would, but leaves the real one alone. */
export async function exportFiles(
  repository: Repository,
  commit: string,
  paths: readonly string[],
  folder: string,
): Promise<void> {
  mkdirSync(folder, { recursive: true })
  const variables = { GIT_INDEX_FILE: `${folder}.index`, ...(await lfsVariables(repository)) }
  await repository.git(['read-tree', commit], variables)
  for (const batch of batches(paths)) {
    await repository.git(['checkout-index', `--prefix=${folder}/`, '--', ...batch], variables)
  }
}
